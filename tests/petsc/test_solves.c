/* Match and the solver across ranks, against the serial ones. */
#include "layout.h"
#include "support/random.h"

#include <string.h>

static void a_match_finds_the_serial_cost(int variant)
{
    partition parts = variant % N_PARTITIONS;
    site_kind kind = variant / N_PARTITIONS % N_SITE_KINDS;
    int dimension = variant < N_PARTITIONS * N_SITE_KINDS ? 2 : 3;
    layout p = layout_create(dimension, dimension == 2 ? variant % 3 : UNIFORM, kind, parts,
                             dimension == 2 ? 1600 : 700);
    double *targets = test_doubles(p.n), *masses = test_doubles(p.n_local), sum = 0, cost[2];
    uint64_t random = 1;
    for (int32_t i = 0; i < p.n; i++) {
        sum += targets[i] = i % 11 == 10 ? 0 : random_real(&random, 1, 3) + 4 * (i < p.n / 3);
    }
    for (int32_t i = 0; i < p.n; i++) {
        targets[i] *= p.mass / sum;
    }
    EXPECT_OK(otreg_transport_match(p.serial, targets, 1e-8));
    EXPECT_OK(otreg_transport_match(p.distributed, p.n_local ? targets + p.first : NULL, 1e-8));
    EXPECT_OK(otreg_transport_get_masses(p.distributed, masses));
    for (int32_t i = 0; i < p.n_local; i++) {
        double target = targets[p.first + i];
        EXPECT_NEAR(masses[i], target, target > 0 ? 1e-8 * p.mass / p.n : 0);
    }
    EXPECT_OK(otreg_transport_get_cost(p.serial, &cost[0]));
    EXPECT_OK(otreg_transport_get_cost(p.distributed, &cost[1]));
    EXPECT_NEAR(cost[1], cost[0], 1e-7 * cost[0]);
    layout_destroy(&p);
}

enum { N_MOMENTS = 12 };

/* g = sum_k c_k (m_k - wanted_k)^2 / 2 for moments m_k of u, or if it is separable, n |u -
 * wanted|^2 / 2. */
typedef struct objective {
    const layout *problem;
    bool is_distributed, is_separable;
    int calls, failing_call, code; /* on the last rank */
} objective;

static const double *site_of(const objective *o, int32_t i)
{
    return o->problem->sites +
           o->problem->dimension * (i + (o->is_distributed ? o->problem->first : 0));
}

static double wave(const objective *o, int k, int32_t i)
{
    const double *x = site_of(o, i);
    const int first = 1 + k % 4, last = 1 + k / 4;
    return cos(first * x[0] + last * x[o->problem->dimension - 1] + k) / (1 + k);
}

static void add_up(const objective *o, int count, double *values)
{
    if (o->is_distributed) {
        MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    }
}

/* The gradient of g with `wanted` times its targets; returns that g. */
static double respond(const objective *o, int32_t n, const double *u, double wanted, double *result)
{
    double moments[N_MOMENTS] = {0}, g = 0;
    for (int32_t i = 0; o->is_separable && i < n; i++) {
        result[i] = o->problem->n * u[i] - wanted * 2 * site_of(o, i)[0];
        g += result[i] * result[i] / o->problem->n / 2;
    }
    add_up(o, 1, &g);
    for (int32_t i = 0; !o->is_separable && i < n; i++) {
        for (int k = 0; k < N_MOMENTS; k++) {
            moments[k] += wave(o, k, i) * u[i];
        }
    }
    add_up(o, N_MOMENTS, moments);
    for (int k = 0; !o->is_separable && k < N_MOMENTS; k++) {
        moments[k] -= wanted * 0.3 / (1 + k);
        g += moments[k] * moments[k] / 2;
    }
    for (int32_t i = 0; !o->is_separable && i < n; i++) {
        result[i] = 0;
        for (int k = 0; k < N_MOMENTS; k++) {
            result[i] += wave(o, k, i) * moments[k];
        }
    }
    return g;
}

static int code_of(objective *o)
{
    return ++o->calls == o->failing_call && world_rank() == world_size() - 1 ? o->code : 0;
}

static int evaluate(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    *g = respond(user, n, u, 1, gradient);
    return code_of(user);
}

static int multiply(int32_t n, const double *u, const double *v, double *product, void *user)
{
    (void)u;
    respond(user, n, v, 0, product);
    return code_of(user);
}

static int approximate(int32_t n, const double *u, const double *v, double *product, void *user)
{
    int code = multiply(n, u, v, product, user);
    for (int32_t i = 0; i < n; i++) {
        product[i] *= 0.9;
    }
    return code;
}

static int fill_diagonal(int32_t n, const double *u, double *diagonal, void *user)
{
    (void)u;
    for (int32_t i = 0; i < n; i++) {
        diagonal[i] = ((const objective *)user)->problem->n;
    }
    return code_of(user);
}

typedef enum setup {
    GRADIENTS,
    PRODUCTS,
    APPROXIMATION,
    DIAGONAL,
    ENTROPY,
    BOUNDS,
    FIXED_POINT,
    NEWTON,
    NEWTON_DIAGONAL,
    HIGH_RANK,
    N_SETUPS
} setup;

static otreg_solver *create_solver(objective *o, setup kind)
{
    const layout *p = o->problem;
    o->is_separable = kind == DIAGONAL || kind == NEWTON_DIAGONAL || kind == HIGH_RANK;
    otreg_solver *solver;
    double alpha = kind == FIXED_POINT || o->is_separable ? 2 : 0.1, *values = test_doubles(p->n);
    EXPECT_OK(otreg_solver_create(o->is_distributed ? p->distributed : p->serial, alpha, evaluate,
                                  o, &solver));
    EXPECT_OK(otreg_solver_set_curvature(solver, OTREG_CURVATURE_CONVEX));
    for (int32_t i = 0; i < p->n; i++) {
        values[i] = 1.5 * p->mass / p->n;
    }
    values = o->is_distributed && p->n_local == 0 ? NULL : values;
    EXPECT_OK(otreg_solver_set_hessian_product(solver, kind == PRODUCTS || kind == NEWTON ? multiply
                                                                                          : NULL));
    EXPECT_OK(
        otreg_solver_set_hessian_approximation(solver, kind == APPROXIMATION ? approximate : NULL));
    EXPECT_OK(otreg_solver_set_hessian_diagonal(
        solver, kind == DIAGONAL || kind == NEWTON_DIAGONAL ? fill_diagonal : NULL));
    EXPECT_OK(kind == ENTROPY ? otreg_solver_set_penalty(solver, 0.01, 1, values) : OTREG_OK);
    EXPECT_OK(kind == BOUNDS ? otreg_solver_set_bounds(solver, NULL, values) : OTREG_OK);
    EXPECT_OK(otreg_solver_set_method(solver, kind == FIXED_POINT ? OTREG_METHOD_FIXED_POINT
                                              : kind == NEWTON || kind == NEWTON_DIAGONAL
                                                  ? OTREG_METHOD_NEWTON
                                                  : OTREG_METHOD_AUTO));
    return solver;
}

static double objective_of(const otreg_solver *solver)
{
    double value;
    EXPECT_OK(otreg_solver_get_objective(solver, &value));
    return value;
}

static void a_solve_finds_the_serial_optimum(int variant)
{
    setup kind = variant % N_SETUPS;
    int round = variant / N_SETUPS, dimension = round == 2 ? 3 : 2;
    /* Above 1,000 sites the KSP is multigrid, whose many messages only two ranks can afford. */
    int32_t n = dimension == 3 ? 216 : round == 0 && world_size() == 2 ? 2500 : 900;
    layout p = layout_create(dimension, UNIFORM, round == 1 ? GRID : SCATTERED,
                             (variant + round) % N_PARTITIONS, n);
    double found[2], gap, errors[2];
    int64_t calls[2];
    for (int k = 0; k < 2; k++) {
        objective o = {.problem = &p, .is_distributed = k};
        otreg_solver *solver = create_solver(&o, kind);
        EXPECT_OK(otreg_solver_solve(solver));
        found[k] = objective_of(solver);
        calls[k] = o.calls;
        EXPECT_OK(otreg_solver_get_gap(solver, &gap));
        EXPECT_NEAR(gap, 0, 1e-6 * fabs(found[k]));
        EXPECT_OK(otreg_solver_check_derivatives(solver, &errors[0], &errors[1]));
        EXPECT_NEAR(errors[0], 0, 1e-5);
        otreg_solver_destroy(solver);
    }
    EXPECT_NEAR(found[1], found[0], 1e-8 * fabs(found[0]));
    EXPECT_NEAR((double)calls[1], (double)calls[0], 0.25 * (double)calls[0] + 3);
    layout_destroy(&p);
}

static int cancel_at_step_1(int32_t step, double value, double residual, double length,
                            int32_t n_cells, void *user)
{
    (void)value, (void)residual, (void)length, (void)n_cells, (void)user;
    return step == 1;
}

static int cancel_match(int32_t step, double error, void *user)
{
    (void)error, (void)user;
    return step == 1;
}

static int count_down(void *left)
{
    return --*(int *)left == 0;
}

/* The last rank alone declines, fails, has a monitor that cancels, or an interrupt. */
static void a_solve_goes_on_after_trouble_on_one_rank(int variant)
{
    layout p = layout_create(2, UNIFORM, SCATTERED, BISECTION, 400);
    setup kind = (const setup[]){PRODUCTS, BOUNDS}[variant / 4];
    objective alone = {.problem = &p},
              o = {&p, true, .failing_call = 4, .code = (const int[]){1, -7, 0, 0}[variant % 4]};
    otreg_solver *serial = create_solver(&alone, kind), *solver = create_solver(&o, kind);
    bool is_last = world_rank() == world_size() - 1;
    int left = 3, code;
    EXPECT_OK(otreg_solver_solve(serial));
    if (variant % 4 == 1) {
        EXPECT_FAILS(otreg_solver_solve(solver), OTREG_ERROR_CALLBACK, "-7");
        EXPECT_OK(otreg_solver_get_callback_code(solver, &code));
        EXPECT(code == -7);
    } else if (variant % 4 == 2) {
        EXPECT_OK(otreg_solver_set_monitor(solver, is_last ? cancel_at_step_1 : NULL, NULL));
        EXPECT_FAILS(otreg_solver_solve(solver), OTREG_CANCELLED, "monitor");
        EXPECT_OK(otreg_solver_set_monitor(solver, NULL, NULL));
    } else if (variant % 4 == 3) {
        EXPECT_OK(otreg_transport_set_interrupt(p.distributed, is_last ? count_down : NULL, &left));
        EXPECT_FAILS(otreg_solver_solve(solver), OTREG_CANCELLED, "interrupt");
    }
    EXPECT_OK(otreg_solver_solve(solver));
    EXPECT_NEAR(objective_of(solver), objective_of(serial), 1e-8 * objective_of(serial));
    otreg_solver_destroy(serial);
    otreg_solver_destroy(solver);
    layout_destroy(&p);
}

static void a_match_goes_on_after_trouble_on_one_rank(int variant)
{
    layout p = layout_create(2, UNIFORM, CLUSTER_OUTSIDE, BISECTION, 900);
    bool is_last = world_rank() == world_size() - 1;
    double *targets = test_doubles(p.n);
    for (int32_t i = 0; i < p.n; i++) {
        targets[i] = p.mass / p.n;
    }
    int left = 3;
    if (variant == 0) {
        EXPECT_OK(
            otreg_transport_set_match_monitor(p.distributed, is_last ? cancel_match : NULL, NULL));
        EXPECT_FAILS(otreg_transport_match(p.distributed, targets, 1e-8), OTREG_CANCELLED,
                     "monitor");
        EXPECT_OK(otreg_transport_set_match_monitor(p.distributed, NULL, NULL));
    } else if (variant == 1) {
        EXPECT_OK(otreg_transport_set_interrupt(p.distributed, is_last ? count_down : NULL, &left));
        EXPECT_FAILS(otreg_transport_match(p.distributed, targets, 1e-8), OTREG_CANCELLED,
                     "interrupt");
    } else if (variant == 2) {
        EXPECT_REFUSED(otreg_transport_match(p.distributed, is_last ? NULL : targets, 1e-8),
                       "masses is NULL");
        EXPECT_REFUSED(otreg_transport_match(p.distributed, targets, is_last ? -1 : 1e-8),
                       "tolerance");
    } else if (world_size() > 1) {
        EXPECT(!PetscOptionsSetValue(NULL, "-otreg_pc_type", "nonsense"));
        otreg_status status = otreg_transport_match(p.distributed, targets, 1e-8);
        EXPECT_FAILS(status, OTREG_STALLED, "PETSc failed");
        EXPECT(strstr(otreg_last_error(), "nonsense"));
        EXPECT(!PetscOptionsClearValue(NULL, "-otreg_pc_type"));
    }
    EXPECT_OK(otreg_transport_match(p.distributed, targets, 1e-8));
    layout_destroy(&p);
}

static int give_own_part(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    int code = evaluate(n, u, g, gradient, user);
    *g += world_rank();
    return code;
}

static int copy_rhs(int32_t n, const double *u, double alpha, const int32_t *row_start,
                    const int32_t *columns, const double *theta, const double *rhs, double *step,
                    void *user)
{
    (void)u, (void)alpha, (void)row_start, (void)columns, (void)theta, (void)user;
    memcpy(step, rhs, (size_t)n * sizeof *step);
    return 0;
}

static void bad_options_on_one_rank_are_refused(int variant)
{
    (void)variant;
    layout p = layout_create(2, UNIFORM, SCATTERED, BISECTION, 400);
    objective o = {.problem = &p, .is_distributed = true};
    otreg_solver *solver = create_solver(&o, GRADIENTS), *other;
    bool is_last = world_rank() == world_size() - 1;
    double *values = test_doubles(p.n);
    values[0] = is_last ? NAN : 0;
    EXPECT_REFUSED(otreg_solver_create(p.distributed, 1, is_last ? NULL : evaluate, &o, &other),
                   "objective is NULL");
    EXPECT_REFUSED(otreg_solver_create(p.distributed, is_last ? NAN : 1, evaluate, &o, &other),
                   "alpha");
    EXPECT_REFUSED(otreg_solver_set_tolerance(solver, is_last ? -1 : 1), "tolerance");
    EXPECT_REFUSED(otreg_solver_set_bounds(solver, values, NULL), "lower[0]");
    EXPECT_REFUSED(otreg_solver_start_from_control(solver, values), "control[0]");
    EXPECT_REFUSED(otreg_solver_get_gap(solver, is_last ? NULL : values), "gap is NULL");
    EXPECT_REFUSED(otreg_solver_set_hessian_dense(solver, is_last ? fill_diagonal : NULL),
                   "one address space");
    EXPECT_REFUSED(otreg_solver_set_hessian_sparse(solver, NULL, NULL, fill_diagonal),
                   "one address space");
    EXPECT_REFUSED(otreg_solver_set_newton_solve(solver, copy_rhs), "one address space");
    if (world_size() > 1) {
        EXPECT_REFUSED(otreg_solver_set_hessian_product(solver, is_last ? multiply : NULL),
                       "same on all ranks");
        EXPECT_OK(otreg_solver_create(p.distributed, 1, give_own_part, &o, &other));
        EXPECT_FAILS(otreg_solver_solve(other), OTREG_ERROR_CALLBACK, "the global g");
        otreg_solver_destroy(other);
    }
    EXPECT_OK(otreg_solver_solve(solver));
    otreg_solver_destroy(solver);
    layout_destroy(&p);
}

int main(int argc, char **argv)
{
    static const test_case cases[] = {
        CASE(a_match_finds_the_serial_cost, N_PARTITIONS * N_SITE_KINDS + N_PARTITIONS),
        CASE(a_solve_finds_the_serial_optimum, 3 * N_SETUPS),
        CASE(a_solve_goes_on_after_trouble_on_one_rank, 8),
        CASE(a_match_goes_on_after_trouble_on_one_rank, 4),
        CASE(bad_options_on_one_rank_are_refused, 1),
    };
    return run_tests(argc, argv, cases, COUNT(cases));
}
