/* Whatever goes wrong on one rank gives all the same status and message, and they can go on. */
#include "host/heap.h"
#include "layout.h"
#include "transport/private_interface.h"

#include <stdlib.h>

static bool is_culprit(void)
{
    return world_rank() == world_size() - 1;
}

#define UNLESS_CULPRIT(good, bad) (is_culprit() ? (bad) : (good))

static layout small_layout(void)
{
    return layout_create(2, UNIFORM, SCATTERED, BISECTION, 400);
}

static void expect_it_still_works(const layout *p)
{
    double cost, expected;
    EXPECT_OK(otreg_transport_get_cost(p->distributed, &cost));
    EXPECT_OK(otreg_transport_get_cost(p->serial, &expected));
    EXPECT_NEAR(cost, expected, 1e-12 * expected);
}

static void bad_creations_are_refused(int variant)
{
    (void)variant;
    layout p = small_layout();
    MPI_Comm all = MPI_COMM_WORLD;
    otreg_transport *made = p.serial;
    const double site[] = {world_rank(), 0}, bad[] = {NAN, 0}, box[] = {0, 0, 2, 0, 2, 1, 0, 1};
    EXPECT_REFUSED(otreg_transport_create_distributed(MPI_COMM_NULL, p.prior, 1, site, &made),
                   "MPI_COMM_NULL");
    EXPECT(!made);
    EXPECT_REFUSED(
        otreg_transport_create_distributed(all, UNLESS_CULPRIT(p.prior, NULL), 1, site, &made),
        "prior is NULL");
    EXPECT_REFUSED(
        otreg_transport_create_distributed(all, p.prior, UNLESS_CULPRIT(1, -1), site, &made),
        "n_local is -1");
    EXPECT_REFUSED(
        otreg_transport_create_distributed(all, p.prior, 1, UNLESS_CULPRIT(site, bad), &made),
        "finite");
    EXPECT_REFUSED(
        otreg_transport_create_distributed(all, p.prior, 1, site, UNLESS_CULPRIT(&made, NULL)),
        "transport is NULL");
    EXPECT_REFUSED(otreg_transport_create_distributed(all, p.prior, 0, NULL, &made),
                   "no rank has a site");
    otreg_prior *other, *periodic;
    EXPECT_OK(otreg_prior_create_polygon(4, box, 1, &other));
    EXPECT_OK(otreg_prior_create_periodic(other, (int32_t[]){1, 0}, &periodic));
    EXPECT_REFUSED(otreg_transport_create_distributed(all, periodic, 1, site, &made), "periodic");
    if (world_size() > 1) {
        EXPECT_REFUSED(
            otreg_transport_create_distributed(all, UNLESS_CULPRIT(p.prior, other), 1, site, &made),
            "same on all ranks");
    }
    otreg_prior_destroy(other);
    otreg_prior_destroy(periodic);
    layout_destroy(&p);
}

static void equal_sites_are_named_by_global_numbers(int variant)
{
    layout p = layout_create(2 + variant, UNIFORM, SCATTERED, STRIPES, 1000);
    const int d = p.dimension;
    for (int axis = 0; axis < d; axis++) {
        p.sites[d * (p.n - 2) + axis] = p.sites[d * 3 + axis];
    }
    char words[64];
    snprintf(words, sizeof words, "sites 3 and %d coincide", p.n - 2);
    otreg_transport *made;
    EXPECT_REFUSED(otreg_transport_create_distributed(MPI_COMM_WORLD, p.prior, p.n_local,
                                                      p.sites + d * p.first, &made),
                   words);
    layout_destroy(&p);
}

static void bad_calls_are_refused(int variant)
{
    (void)variant;
    layout p = small_layout();
    otreg_transport *t = p.distributed;
    double *good = test_doubles(2 * p.n), *bad = test_doubles(p.n),
           *absent = UNLESS_CULPRIT(good, NULL);
    bad[1] = UNLESS_CULPRIT(0, INFINITY);
    const int32_t *indices;
    const double *values;
    Mat theta;
    EXPECT_REFUSED(otreg_transport_set_weights(t, bad), "psi[1] is inf");
    EXPECT_REFUSED(otreg_transport_set_xi(t, absent), "xi is NULL");
    EXPECT_REFUSED(otreg_transport_get_weights(t, absent), "psi is NULL");
    EXPECT_REFUSED(otreg_transport_get_xi(t, absent), "xi is NULL");
    EXPECT_REFUSED(otreg_transport_get_masses(t, absent), "masses is NULL");
    EXPECT_REFUSED(otreg_transport_get_cost(t, absent), "cost is NULL");
    EXPECT_REFUSED(otreg_transport_get_centroids(t, absent), "centroids is NULL");
    EXPECT_REFUSED(otreg_transport_apply_theta(t, bad, good), "x[1] is inf");
    EXPECT_REFUSED(otreg_transport_set_threads(t, UNLESS_CULPRIT(1, -1)), "n is -1");
    EXPECT_REFUSED(otreg_transport_get_theta(t, &indices, &indices, UNLESS_CULPRIT(&values, NULL)),
                   "values is NULL");
    EXPECT_REFUSED(otreg_transport_get_theta_mat(t, UNLESS_CULPRIT(&theta, NULL)), "theta is NULL");
    EXPECT_REFUSED(otreg_transport_get_theta_mat(p.serial, &theta), "not a distributed");
    EXPECT_REFUSED(otreg_transport_get_theta_mat(NULL, &theta), "transport is NULL");
    if (world_size() > 1) {
        int32_t n;
        EXPECT_REFUSED(otreg_transport_get_cell(t, 0, &n, &values, &indices), "one rank cannot");
        EXPECT_REFUSED(otreg_transport_get_cost_gradients(t, absent, NULL), "in_masses is NULL");
    }
    EXPECT_FAILS(otreg_transport_write_vtk(t, UNLESS_CULPRIT("/dev/null", "/dev/null/x")),
                 OTREG_ERROR_IO, "/dev/null/x");
    expect_it_still_works(&p);
    layout_destroy(&p);
}

static void what_needs_one_address_space_is_refused(int variant)
{
    (void)variant;
    layout p = small_layout();
    const char *words = "needs one address space";
    int32_t answer;
    EXPECT_REFUSED(otreg_transport_write_svg(p.distributed, "/dev/null"), words);
    EXPECT_REFUSED(otreg_transport_check_differentiability(p.distributed, &answer, NULL), words);
    EXPECT_REFUSED(otreg_transport_set_sites(p.distributed, p.sites + 2 * p.first), words);
    EXPECT_REFUSED(otreg_transport_locate(p.distributed, 1, p.sites, &answer), words);
    otreg_prior *prior;
    EXPECT_REFUSED(otreg_prior_create_from_cells(p.distributed, test_doubles(p.n), &prior), words);
    layout_destroy(&p);
}

static void a_mismatched_pair_is_refused(int variant)
{
    (void)variant;
    EXPECT(otr_get_private_interface(otreg_version(), OTR_PRIVATE_LAYOUT));
    EXPECT(!otr_get_private_interface(otreg_version(), OTR_PRIVATE_LAYOUT + 1));
    EXPECT(!otr_get_private_interface("1.0.9", OTR_PRIVATE_LAYOUT));
    EXPECT_REFUSED(OTREG_ERROR_ARGUMENT, "libotreg-petsc 1.0.9 was not built with this libotreg");
}

typedef struct scene {
    const layout *problem;
    otreg_transport *transport;
    double *values, cost;
    bool solves;
} scene;

/* Pulls the mass towards the sites of the first rank. */
static int pull(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    (void)user;
    *g = 0;
    for (int32_t i = 0; i < n; i++) {
        gradient[i] = 10 * u[i] - 0.05 * (world_rank() == 0);
        *g += gradient[i] * gradient[i] / 20;
    }
    MPI_Allreduce(MPI_IN_PLACE, g, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    return 0;
}

static otreg_status solve(const scene *s)
{
    otreg_solver *solver;
    otreg_status status = otreg_solver_create(s->transport, 1, pull, NULL, &solver);
    status = status == OTREG_OK ? otreg_solver_set_tolerance(solver, 1e-10) : status;
    status = status == OTREG_OK ? otreg_solver_solve(solver) : status;
    otreg_solver_destroy(solver);
    return status;
}

static otreg_status take_step(scene *s, int step)
{
    const layout *p = s->problem;
    Mat theta;
    const int32_t *indices;
    const double *values;
    switch (step) {
    case 0:
        return otreg_transport_create_distributed(MPI_COMM_WORLD, p->prior, p->n_local,
                                                  p->sites + 2 * p->first, &s->transport);
    case 1: /* which needs other ghosts */
        for (int32_t i = 0; i < p->n_local; i++) {
            s->values[i] = (p->first + i) % 37 == 0 ? 0.3 : 0;
        }
        return otreg_transport_set_weights(s->transport, s->values);
    case 2:
        return otreg_transport_get_centroids(s->transport, s->values);
    case 3:
        return otreg_transport_get_theta_mat(s->transport, &theta);
    case 4:
        return otreg_transport_get_theta(s->transport, &indices, &indices, &values);
    case 5:
        return otreg_transport_write_vtk(s->transport, "/dev/null");
    case 6:
        for (int32_t i = 0; i < p->n_local; i++) {
            s->values[i] = p->mass / p->n;
        }
        return s->solves ? otreg_transport_match(s->transport, s->values, 1e-10) : OTREG_OK;
    case 7:
        return s->solves ? solve(s) : OTREG_OK;
    default:
        return otreg_transport_get_cost(s->transport, &s->cost);
    }
}

/* Fails each of one rank's allocations in turn; with many ranks, or with a match and a solve, a
 * sample. */
static void a_failed_allocation_is_shared_and_the_call_can_be_repeated(int variant)
{
    layout p = layout_create(2, UNIFORM, SCATTERED, STRIPES, variant ? 64 : 600);
    const long stride = (world_size() > 4 ? 13L : 1) * (variant ? 23 : 1);
    double *values = test_doubles(2 * p.n), expected = 0;
    for (long request = 0, failed = true; failed; request += stride) {
        heap_state *heap = heap_watch(UNLESS_CULPRIT(0, request), UNLESS_CULPRIT(0, request));
        scene s = {&p, NULL, values, 0, variant};
        for (int step = 0; step <= 8; step++) {
            otreg_status status = take_step(&s, step);
            if (status != OTREG_OK) {
                EXPECT_FAILS(status, OTREG_ERROR_MEMORY, "memory");
                EXPECT_OK(take_step(&s, step));
            }
        }
        otreg_transport_destroy(s.transport);
        expected = request == 0 ? s.cost : expected;
        EXPECT_NEAR(s.cost, expected, (variant ? 1e-7 : 1e-12) * expected);
        EXPECT(heap->n_blocks == 0);
        failed = request == 0 || heap->n_failures > 0;
        MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_LONG, MPI_MAX, MPI_COMM_WORLD);
    }
    heap_watch(0, 0);
    layout_destroy(&p);
}

static int pull_product(int32_t n, const double *u, const double *v, double *product, void *user)
{
    (void)u, (void)user;
    for (int32_t i = 0; i < n; i++) {
        product[i] = 9 * v[i];
    }
    return 0;
}

/* Each variant takes a method with a state of its own: L-BFGS, the surrogate, the interior-point
 * method and Newton's. */
static otreg_solver *create_pulling_solver(const layout *p, int variant)
{
    otreg_solver *solver;
    double *values = test_doubles(p->n);
    EXPECT_OK(otreg_transport_set_weights(p->distributed, values));
    EXPECT_OK(otreg_solver_create(p->distributed, 0.1, pull, NULL, &solver));
    for (int32_t i = 0; i < p->n; i++) {
        values[i] = p->mass / p->n;
    }
    EXPECT_OK(
        otreg_solver_set_model_memory(solver, variant == 0 ? 64 * p->n / world_size() + 64 : 0));
    EXPECT_OK(otreg_solver_set_hessian_approximation(solver, variant == 1 ? pull_product : NULL));
    EXPECT_OK(variant == 2 ? otreg_solver_set_penalty(solver, 0.01, 2, values) : OTREG_OK);
    EXPECT_OK(otreg_solver_set_hessian_product(solver, variant == 3 ? pull_product : NULL));
    EXPECT_OK(
        otreg_solver_set_method(solver, variant == 3 ? OTREG_METHOD_NEWTON : OTREG_METHOD_AUTO));
    return solver;
}

/* A method allocates its state at its first step, and the ranks must stay of one mind about it. */
static void a_solver_goes_on_after_failed_allocations(int variant)
{
    layout p = layout_create(2, UNIFORM, SCATTERED, STRIPES, 64);
    double found[2];
    for (int failing = 0; failing < 2; failing++) {
        otreg_solver *solver = create_pulling_solver(&p, variant);
        heap_watch(0, 0)->fails_new_sizes = failing && is_culprit();
        int n_failures = 0;
        for (otreg_status status; (status = otreg_solver_solve(solver)) != OTREG_OK; n_failures++) {
            EXPECT_FAILS(status, OTREG_ERROR_MEMORY, "memory");
        }
        heap_watch(0, 0);
        EXPECT((n_failures > 0) == failing);
        EXPECT_OK(otreg_solver_get_objective(solver, &found[failing]));
        otreg_solver_destroy(solver);
    }
    EXPECT_NEAR(found[1], found[0], 1e-8 * found[0]);
    layout_destroy(&p);
}

/* Outlives PETSc. */
static otreg_transport *survivor;

static void a_transport_is_left_for_after_the_end(int variant)
{
    (void)variant;
    layout p = small_layout();
    Mat theta;
    EXPECT_OK(otreg_transport_get_theta_mat(p.distributed, &theta));
    survivor = p.distributed;
    p.distributed = NULL;
    layout_destroy(&p);
}

int main(int argc, char **argv)
{
    static const test_case cases[] = {
        CASE(bad_creations_are_refused, 1),
        CASE(equal_sites_are_named_by_global_numbers, 2),
        CASE(bad_calls_are_refused, 1),
        CASE(what_needs_one_address_space_is_refused, 1),
        CASE(a_mismatched_pair_is_refused, 1),
        CASE(a_failed_allocation_is_shared_and_the_call_can_be_repeated, 2),
        CASE(a_solver_goes_on_after_failed_allocations, 4),
        CASE(a_transport_is_left_for_after_the_end, 1),
    };
    otreg_transport *made;
    expect_status_at(__LINE__,
                     otreg_transport_create_distributed(MPI_COMM_WORLD, NULL, 0, NULL, &made),
                     OTREG_ERROR_ARGUMENT, "PETSc is not initialised");
    int result = run_tests(argc, argv, cases, COUNT(cases));
    if (survivor) {
        expect_status_at(__LINE__, otreg_transport_get_cost(survivor, &(double){0}),
                         OTREG_ERROR_ARGUMENT, "finalised");
        otreg_transport_destroy(survivor);
    }
    return result;
}
