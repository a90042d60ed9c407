/* Fails every allocation of a job in turn. The call that meets the failure must say so. Then either
 * it is repeated and the job must reach its usual result, or the handles are destroyed as they are.
 * Nothing may leak. */
#include "heap.h"
#include "scene.h"
#include "support/test.h"

#include <limits.h>
#include <stdbool.h>

typedef struct job {
    heap_state *heap;
    bool gives_up;
    long n_reported; /* failures that an earlier call met */
    otreg_prior *prior;
    otreg_transport *transport;
    otreg_solver *solver;
    double result;
} job;

typedef void (*job_fn)(job *run, int variant);

/* Whether the call that gave this status ran out of memory; it fails the test on anything else. */
static bool ran_out(job *run, otreg_status status, int line)
{
    bool met_failure = run->heap->n_failures > run->n_reported;
    run->n_reported = run->heap->n_failures;
    assert_status_at(__FILE__, line, status, met_failure ? OTREG_ERROR_MEMORY : OTREG_OK,
                     met_failure ? "memory" : NULL);
    if (met_failure) {
        run->heap->fail_to = 0;
    }
    return met_failure;
}

#define CALL(call)                                                                                 \
    while (ran_out(run, call, __LINE__)) {                                                         \
        if (run->gives_up) {                                                                       \
            return;                                                                                \
        }                                                                                          \
    }

static void destroy_in_order(job *run, long order)
{
    for (long k = 0; k < 3; k++) {
        long which = (order + (order / 3 % 2 ? k : 3 - k)) % 3;
        otreg_prior_destroy(which == 0 ? run->prior : NULL);
        otreg_transport_destroy(which == 1 ? run->transport : NULL);
        otreg_solver_destroy(which == 2 ? run->solver : NULL);
    }
}

static job run_job(job_fn work, int variant, long fail_from, long fail_to, bool gives_up)
{
    job run = {.heap = heap_watch(fail_from, fail_to), .gives_up = gives_up};
    work(&run, variant);
    destroy_in_order(&run, fail_from);
    long n_blocks = run.heap->n_blocks;
    run.heap->fail_to = 0;
    if (n_blocks != 0) {
        ck_abort_msg("%ld blocks leak if allocation %ld fails", n_blocks, fail_from);
    }
    return run;
}

static void fail_each_allocation(job_fn work, int variant, double tolerance)
{
    job undisturbed = run_job(work, variant, 0, 0, false);
    long n_requests = undisturbed.heap->n_requests;
    ck_assert_int_gt(n_requests, 0);
    for (long k = 1; k <= n_requests; k++) {
        job repeated = run_job(work, variant, k, k, false);
        /* How many allocations there are may depend on which thread takes which block. */
        ASSERT_NEAR((double)repeated.n_reported, repeated.heap->n_requests >= k, 0);
        ASSERT_NEAR(repeated.result, undisturbed.result, tolerance * undisturbed.result);
        run_job(work, variant, k, LONG_MAX, true);
    }
}

static void read_cells(job *run, int prior)
{
    double values[2 * SCENE_SITES] = {0};
    double product[SCENE_SITES];
    int32_t count;
    const int32_t *indices, *columns;
    const double *lent;
    CALL(scene_create_prior((scene_prior)prior, &run->prior));
    CALL(scene_create_transport(run->prior, &run->transport));
    CALL(otreg_transport_get_cell(run->transport, 1, &count, &lent, &indices));
    CALL(otreg_transport_get_masses(run->transport, values));
    CALL(otreg_transport_get_theta(run->transport, &indices, &columns, &lent));
    CALL(otreg_transport_set_weights(run->transport, values));
    CALL(otreg_transport_apply_theta(run->transport, values, product));
    CALL(otreg_transport_get_centroids(run->transport, values));
    CALL(otreg_transport_get_cost_gradients(run->transport, product, values));
    if (prior == SCENE_CONVEX) {
        CALL(otreg_transport_check_differentiability(run->transport, &count, values));
        CALL(otreg_transport_get_configuration(run->transport, &count, &indices));
    }
    CALL(otreg_transport_write_svg(run->transport, "/dev/null"));
    CALL(otreg_transport_write_vtk(run->transport, "/dev/null"));
    CALL(otreg_transport_get_cost(run->transport, &run->result));
}

START_TEST(in_creation_reading_and_export)
{
    fail_each_allocation(read_cells, _i, 0);
}
END_TEST

/* Enough sites for every pass to use its threads; then a small change and a large one. */
static void share_out_cells(job *run, int prior)
{
    enum { N = 20000 };
    static double sites[2 * N], weights[N];
    const int32_t *indices, *columns;
    const double *lent;
    scene_place_sites(N, sites);
    CALL(scene_create_prior((scene_prior)prior, &run->prior));
    CALL(otreg_transport_create(run->prior, N, sites, &run->transport));
    CALL(otreg_transport_set_threads(run->transport, 2));
    for (int change = 0; change < 3; change++) {
        for (int i = 0; i < N; i++) {
            weights[i] = change * pow(1000, change - 3) * sin(i);
        }
        CALL(otreg_transport_set_weights(run->transport, weights));
        CALL(otreg_transport_get_theta(run->transport, &indices, &columns, &lent));
    }
    CALL(otreg_transport_get_cost(run->transport, &run->result));
}

START_TEST(on_two_threads)
{
    fail_each_allocation(share_out_cells, _i ? SCENE_MESH : SCENE_CONVEX, 0);
}
END_TEST

static void match(job *run, int prior)
{
    double targets[SCENE_SITES];
    CALL(scene_create_prior((scene_prior)prior, &run->prior));
    CALL(scene_create_transport(run->prior, &run->transport));
    scene_fill_targets(run->prior, SCENE_SITES, targets);
    CALL(otreg_transport_match(run->transport, targets, 1e-8));
    CALL(otreg_transport_get_cost(run->transport, &run->result));
}

START_TEST(in_a_match)
{
    fail_each_allocation(match, _i ? SCENE_IMAGE : SCENE_CONVEX, 1e-7);
}
END_TEST

enum { N_METHODS = 3, N_SOLVES = N_METHODS * N_SCENE_HESSIANS };

static void create_solver(job *run, otreg_method method, scene_hessian hessian)
{
    otreg_solver *solver;
    CALL(scene_create_prior(SCENE_CONVEX, &run->prior));
    CALL(scene_create_transport(run->prior, &run->transport));
    CALL(otreg_solver_create(run->transport, SCENE_ALPHA, scene_objective, NULL, &solver));
    run->solver = solver;
    CALL(otreg_solver_set_method(solver, method));
    CALL(scene_set_hessian(solver, hessian));
}

static bool has_given_up(const job *run)
{
    return run->gives_up && run->n_reported > 0;
}

/* Each method with each form of the Hessian; then each form with bounds. */
static void solve(job *run, int variant)
{
    create_solver(run, (otreg_method)(variant % N_SOLVES / N_SCENE_HESSIANS),
                  (scene_hessian)(variant % N_SCENE_HESSIANS));
    if (has_given_up(run)) {
        return;
    }
    double upper[SCENE_SITES];
    for (int i = 0; i < SCENE_SITES; i++) {
        upper[i] = 0.15;
    }
    CALL(otreg_solver_set_bounds(run->solver, NULL, variant >= N_SOLVES ? upper : NULL));
    CALL(otreg_solver_solve(run->solver));
    CALL(otreg_solver_get_objective(run->solver, &run->result));
}

static void inspect(job *run, int hessian)
{
    double values[SCENE_SITES], derivative[SCENE_SITES], errors[2], gap;
    create_solver(run, OTREG_METHOD_AUTO, (scene_hessian)hessian);
    if (has_given_up(run)) {
        return;
    }
    scene_fill_targets(run->prior, SCENE_SITES, values);
    CALL(otreg_solver_set_curvature(run->solver, OTREG_CURVATURE_QUADRATIC));
    CALL(otreg_solver_set_model_memory(run->solver, 16 * 8 * SCENE_SITES));
    CALL(otreg_solver_start_from_control(run->solver, values));
    CALL(otreg_solver_check_derivatives(run->solver, &errors[0], &errors[1]));
    CALL(otreg_solver_evaluate(run->solver, NULL, values, derivative));
    CALL(otreg_solver_get_gap(run->solver, &gap));
    CALL(otreg_solver_set_gap_tolerance(run->solver, 1e-12));
    CALL(otreg_solver_solve(run->solver));
    CALL(otreg_solver_get_objective(run->solver, &run->result));
}

static int identity(int32_t n, const double *u, const double *v, double *product, void *user)
{
    (void)u, (void)user;
    memcpy(product, v, (size_t)n * sizeof *v);
    return 0;
}

/* With an approximate Hessian; with a model that is too small; and with a penalty, from one cell.
 */
static void solve_otherwise(job *run, int variant)
{
    double values[SCENE_SITES] = {100};
    create_solver(run, OTREG_METHOD_AUTO, (scene_hessian)0);
    if (has_given_up(run)) {
        return;
    }
    if (variant == 0) {
        CALL(otreg_solver_set_hessian_approximation(run->solver, identity));
    } else if (variant == 1) {
        CALL(otreg_solver_set_alpha(run->solver, SCENE_ALPHA / 100));
        CALL(otreg_solver_set_model_memory(run->solver, 8 * 8 * SCENE_SITES));
    } else {
        CALL(otreg_transport_set_weights(run->transport, values));
        for (int i = 0; i < SCENE_SITES; i++) {
            values[i] = 0.1;
        }
        CALL(otreg_solver_set_penalty(run->solver, 0.01, 2, values));
    }
    CALL(otreg_solver_solve(run->solver));
    CALL(otreg_solver_get_objective(run->solver, &run->result));
}

START_TEST(in_the_other_steps_of_a_solve)
{
    fail_each_allocation(solve_otherwise, _i, 1e-6);
}
END_TEST

START_TEST(in_a_solve)
{
    fail_each_allocation(solve, _i, 1e-6);
}
END_TEST

START_TEST(in_the_checks_and_warm_starts_of_a_solver)
{
    fail_each_allocation(inspect, _i, 1e-6);
}
END_TEST

void add_tests(TCase *tests)
{
    if (LARGE) {
        tcase_add_loop_test(tests, on_two_threads, 0, 2);
        return;
    }
    tcase_add_loop_test(tests, in_creation_reading_and_export, 0, N_SCENE_PRIORS);
    tcase_add_loop_test(tests, in_a_match, 0, 2);
    int newton_without_hessian = OTREG_METHOD_NEWTON * N_SCENE_HESSIANS;
    tcase_add_loop_test(tests, in_a_solve, 0, newton_without_hessian);
    tcase_add_loop_test(tests, in_a_solve, newton_without_hessian + 1, N_SOLVES + N_SCENE_HESSIANS);
    tcase_add_loop_test(tests, in_the_other_steps_of_a_solve, 0, 3);
    tcase_add_loop_test(tests, in_the_checks_and_warm_starts_of_a_solver, 0, N_SCENE_HESSIANS);
}
