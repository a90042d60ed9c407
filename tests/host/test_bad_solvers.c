/* Bad input to a solver, which must afterwards solve exactly as one that was spared it. */
#include "scene.h"
#include "support/test.h"

static const double bad_numbers[] = {NAN, INFINITY, -INFINITY, -1};

static otreg_transport *transport;
static otreg_solver *solver;

/* Room for any argument or result. */
static double values[SCENE_SITES], number;
static int32_t steps;
static int64_t count;
static int code;

static void set_up(void)
{
    otreg_prior *prior;
    ASSERT_OK(scene_create_prior(SCENE_CONVEX, &prior));
    ASSERT_OK(scene_create_transport(prior, &transport));
    ASSERT_OK(otreg_solver_create(transport, SCENE_ALPHA, scene_objective, NULL, &solver));
    scene_fill_targets(prior, SCENE_SITES, values);
    otreg_prior_destroy(prior);
}

static void solve_and_destroy(double *weights)
{
    ASSERT_OK(otreg_solver_solve(solver));
    ASSERT_OK(otreg_transport_get_weights(transport, weights));
    otreg_transport_destroy(transport);
    otreg_solver_destroy(solver);
}

static void tear_down(void)
{
    double weights[SCENE_SITES], expected[SCENE_SITES];
    solve_and_destroy(weights);
    set_up();
    solve_and_destroy(expected);
    for (int i = 0; i < SCENE_SITES; i++) {
        ASSERT_NEAR(weights[i], expected[i], 0);
    }
}

START_TEST(creation)
{
    otreg_solver *made = solver;
    ASSERT_REFUSED(otreg_solver_create(NULL, 1, scene_objective, NULL, &made), "transport");
    ck_assert_ptr_null(made);
    ASSERT_REFUSED(otreg_solver_create(transport, 1, NULL, NULL, &made), "objective");
    ASSERT_REFUSED(otreg_solver_create(transport, 1, scene_objective, NULL, NULL), "solver");
    ASSERT_REFUSED(otreg_solver_create(transport, 0, scene_objective, NULL, &made), "alpha");
    ASSERT_REFUSED(otreg_solver_create(transport, bad_numbers[_i], scene_objective, NULL, &made),
                   "alpha");
}
END_TEST

START_TEST(no_solver_to_set)
{
    ASSERT_REFUSED(otreg_solver_set_hessian_product(NULL, NULL), "solver");
    ASSERT_REFUSED(otreg_solver_set_hessian_diagonal(NULL, NULL), "solver");
    ASSERT_REFUSED(otreg_solver_set_hessian_dense(NULL, NULL), "solver");
    ASSERT_REFUSED(otreg_solver_set_hessian_sparse(NULL, NULL, NULL, NULL), "solver");
    ASSERT_REFUSED(otreg_solver_set_newton_solve(NULL, NULL), "solver");
    ASSERT_REFUSED(otreg_solver_set_curvature(NULL, OTREG_CURVATURE_ANY), "solver");
    ASSERT_REFUSED(otreg_solver_set_method(NULL, OTREG_METHOD_AUTO), "solver");
    ASSERT_REFUSED(otreg_solver_set_step_size(NULL, 1), "solver");
    ASSERT_REFUSED(otreg_solver_set_alpha(NULL, 1), "solver");
    ASSERT_REFUSED(otreg_solver_set_bounds(NULL, NULL, NULL), "solver");
    ASSERT_REFUSED(otreg_solver_set_tolerance(NULL, 1), "solver");
    ASSERT_REFUSED(otreg_solver_set_gap_tolerance(NULL, 1), "solver");
    ASSERT_REFUSED(otreg_solver_set_relative_gap_tolerance(NULL, 1), "solver");
    ASSERT_REFUSED(otreg_solver_set_hessian_approximation(NULL, NULL), "solver");
    ASSERT_REFUSED(otreg_solver_set_penalty(NULL, 1, 1, values), "solver");
    ASSERT_REFUSED(otreg_solver_set_max_iterations(NULL, 1), "solver");
    ASSERT_REFUSED(otreg_solver_set_monitor(NULL, NULL, NULL), "solver");
    ASSERT_REFUSED(otreg_solver_set_model_memory(NULL, 0), "solver");
    ASSERT_REFUSED(otreg_solver_keep_model(NULL), "solver");
    ASSERT_REFUSED(otreg_solver_forget_model(NULL), "solver");
}
END_TEST

START_TEST(no_solver_to_run_or_read)
{
    ASSERT_REFUSED(otreg_solver_start_from_control(NULL, values), "solver");
    ASSERT_REFUSED(otreg_solver_solve(NULL), "solver");
    ASSERT_REFUSED(otreg_solver_step(NULL), "solver");
    ASSERT_REFUSED(otreg_solver_evaluate(NULL, &number, NULL, NULL), "solver");
    ASSERT_REFUSED(otreg_solver_check_derivatives(NULL, &number, NULL), "solver");
    ASSERT_REFUSED(otreg_solver_get_iterations(NULL, &steps), "solver");
    ASSERT_REFUSED(otreg_solver_get_objective(NULL, &number), "solver");
    ASSERT_REFUSED(otreg_solver_get_residual_norm(NULL, &number), "solver");
    ASSERT_REFUSED(otreg_solver_get_gap(NULL, &number), "solver");
    ASSERT_REFUSED(otreg_solver_get_multipliers(NULL, values), "solver");
    ASSERT_REFUSED(otreg_solver_get_count(NULL, OTREG_COUNT_OBJECTIVE, &count), "solver");
    ASSERT_REFUSED(otreg_solver_get_times(NULL, &number, NULL), "solver");
    ASSERT_REFUSED(otreg_solver_get_callback_code(NULL, &code), "solver");
    otreg_solver_destroy(NULL);
}
END_TEST

START_TEST(null_arguments)
{
    ASSERT_REFUSED(otreg_solver_start_from_control(solver, NULL), "control");
    ASSERT_REFUSED(otreg_solver_check_derivatives(solver, NULL, &number), "gradient_error");
    ASSERT_REFUSED(otreg_solver_get_iterations(solver, NULL), "n is");
    ASSERT_REFUSED(otreg_solver_get_objective(solver, NULL), "objective");
    ASSERT_REFUSED(otreg_solver_get_residual_norm(solver, NULL), "norm");
    ASSERT_REFUSED(otreg_solver_get_gap(solver, NULL), "gap");
    ASSERT_REFUSED(otreg_solver_get_multipliers(solver, NULL), "multipliers");
    ASSERT_REFUSED(otreg_solver_get_count(solver, OTREG_COUNT_OBJECTIVE, NULL), "count");
    ASSERT_REFUSED(otreg_solver_get_callback_code(solver, NULL), "code");
}
END_TEST

START_TEST(numbers_that_are_negative_or_not_finite)
{
    double bad = bad_numbers[_i];
    ASSERT_REFUSED(otreg_solver_set_step_size(solver, bad), "tau");
    ASSERT_REFUSED(otreg_solver_set_alpha(solver, bad), "alpha");
    ASSERT_REFUSED(otreg_solver_set_tolerance(solver, bad), "tolerance");
    ASSERT_REFUSED(otreg_solver_set_gap_tolerance(solver, bad), "tolerance");
    ASSERT_REFUSED(otreg_solver_set_relative_gap_tolerance(solver, bad), "tolerance");
    ASSERT_REFUSED(otreg_solver_set_penalty(solver, bad, 2, values), "coefficient");
    ASSERT_REFUSED(otreg_solver_set_penalty(solver, 1, bad, values), "exponent");
    for (int i = 0; i < SCENE_SITES; i++) {
        values[i] = i == 15 ? bad : 1;
    }
    ASSERT_REFUSED(otreg_solver_set_penalty(solver, 1, 2, values), "volumes[15]");
    ASSERT_REFUSED(otreg_solver_start_from_control(solver, values), "control[15]");
}
END_TEST

START_TEST(numbers_out_of_range)
{
    ASSERT_REFUSED(otreg_solver_set_alpha(solver, 0), "alpha");
    ASSERT_REFUSED(otreg_solver_set_alpha(solver, 1e151), "alpha");
    ASSERT_REFUSED(otreg_solver_set_tolerance(solver, 0), "tolerance");
    ASSERT_REFUSED(otreg_solver_set_penalty(solver, 1, 0.99, values), "exponent");
    ASSERT_REFUSED(otreg_solver_set_penalty(solver, 1, 1, NULL), "volumes");
    ASSERT_REFUSED(otreg_solver_set_penalty(solver, 1, 1, (double[SCENE_SITES]){1}), "volumes[1]");
    ASSERT_REFUSED(otreg_solver_set_max_iterations(solver, -1), "-1");
    ASSERT_REFUSED(otreg_solver_set_model_memory(solver, -1), "bytes");
    ASSERT_REFUSED(otreg_solver_set_model_memory(solver, 1), "bytes");
    ASSERT_REFUSED(otreg_solver_start_from_control(solver, (double[SCENE_SITES]){0}), "control");
}
END_TEST

START_TEST(unknown_enumerators)
{
    int unknown = _i ? 4 : -1;
    ASSERT_REFUSED(otreg_solver_set_curvature(solver, (otreg_curvature)unknown), "curvature");
    ASSERT_REFUSED(otreg_solver_set_method(solver, (otreg_method)unknown), "method");
    ASSERT_REFUSED(otreg_solver_get_count(solver, (otreg_count)unknown, &count), "what");
}
END_TEST

START_TEST(bounds_that_no_control_meets)
{
    const double zeros[SCENE_SITES] = {0};
    ASSERT_REFUSED(otreg_solver_set_bounds(solver, NULL, zeros), "upper");
    values[0] = 0.01;
    ASSERT_REFUSED(otreg_solver_set_bounds(solver, values, NULL), "lower");
    ASSERT_REFUSED(otreg_solver_set_bounds(solver, (double[SCENE_SITES]){[7] = 0.5}, values),
                   "[7]");
    values[15] = NAN;
    ASSERT_REFUSED(otreg_solver_set_bounds(solver, values, NULL), "lower[15]");
    ASSERT_REFUSED(otreg_solver_set_bounds(solver, NULL, values), "upper[15]");
    values[15] = INFINITY;
    ASSERT_REFUSED(otreg_solver_set_bounds(solver, values, NULL), "lower");
    values[15] = -INFINITY;
    ASSERT_REFUSED(otreg_solver_set_bounds(solver, NULL, values), "upper[15]");
}
END_TEST

static int unused_hessian(int32_t n, const double *u, double *entries, void *user)
{
    (void)n, (void)u, (void)entries, (void)user;
    return -1;
}

START_TEST(broken_patterns)
{
    int32_t starts[SCENE_SITES + 1] = {[SCENE_SITES] = 2}; /* two entries, in the last row */
    const int32_t columns[][2] = {{15, 16}, {-1, 15}, {15, 15}, {15, 14}, {14, 15}};
    for (int k = 0; k < COUNT(columns); k++) {
        ASSERT_REFUSED(otreg_solver_set_hessian_sparse(solver, starts, columns[k], unused_hessian),
                       "15");
    }
    ASSERT_REFUSED(otreg_solver_set_hessian_sparse(solver, starts, NULL, unused_hessian),
                   "columns");
    ASSERT_REFUSED(otreg_solver_set_hessian_sparse(solver, NULL, starts, unused_hessian),
                   "row_start");
    starts[_i ? 3 : 0] = _i == 1 ? INT32_MAX : -1;
    ASSERT_REFUSED(otreg_solver_set_hessian_sparse(solver, starts, columns[0], unused_hessian),
                   "row_start");
}
END_TEST

START_TEST(calls_that_lack_what_they_need)
{
    ASSERT_REFUSED(otreg_solver_get_objective(solver, &number), "solve");
    ASSERT_REFUSED(otreg_solver_get_residual_norm(solver, &number), "solve");
    ASSERT_REFUSED(otreg_solver_get_multipliers(solver, values), "solve");
    ASSERT_OK(otreg_solver_set_method(solver, OTREG_METHOD_NEWTON));
    ASSERT_REFUSED(otreg_solver_solve(solver), "Hessian");
    ASSERT_REFUSED(otreg_solver_step(solver), "Hessian");
    ASSERT_OK(otreg_solver_set_method(solver, OTREG_METHOD_AUTO));
    ASSERT_OK(otreg_solver_set_gap_tolerance(solver, 1e-9));
    ASSERT_REFUSED(otreg_solver_solve(solver), "convex");
    ASSERT_OK(otreg_solver_set_gap_tolerance(solver, 0));
    ASSERT_OK(otreg_solver_set_relative_gap_tolerance(solver, 1e-9));
    ASSERT_REFUSED(otreg_solver_solve(solver), "convex");
    ASSERT_OK(otreg_solver_set_relative_gap_tolerance(solver, 0));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, creation, 0, COUNT(bad_numbers));
    tcase_add_test(tests, no_solver_to_set);
    tcase_add_test(tests, no_solver_to_run_or_read);
    tcase_add_test(tests, null_arguments);
    tcase_add_loop_test(tests, numbers_that_are_negative_or_not_finite, 0, COUNT(bad_numbers));
    tcase_add_test(tests, numbers_out_of_range);
    tcase_add_loop_test(tests, unknown_enumerators, 0, 2);
    tcase_add_test(tests, bounds_that_no_control_meets);
    tcase_add_loop_test(tests, broken_patterns, 0, 3);
    tcase_add_test(tests, calls_that_lack_what_they_need);
}
