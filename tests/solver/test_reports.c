/* What a solver tells its caller: r, J and J', single steps, the monitor, counts, and the check of
 * derivatives. */
#include "solver/support/samples.h"

#include <stdlib.h>

static double objective_with(const rig *r, double *xi, int32_t i, double change)
{
    double before = xi[i];
    xi[i] += change;
    ASSERT_OK(otreg_transport_set_xi(r->transport, xi));
    xi[i] = before;
    return rig_objective(r);
}

START_TEST(evaluate_gives_the_papers_r_and_the_derivative_of_j)
{
    enum { SIDE = 7, N = SIDE * SIDE };
    rig *r = sample_create(sensors_recipe, OTREG_METHOD_AUTO, FORM_NONE);
    rig_set_random_weights(r, 0.1, 3);
    double value = 0;
    double residual[N], derivative[N], xi[N], gradient[N];
    ASSERT_OK(otreg_solver_evaluate(r->solver, &value, residual, derivative));
    ck_assert_int_eq(r->n_objectives, 1);
    ASSERT_NEAR(value, rig_objective(r), 1e-15);

    double *sites = grid_sites(SIDE);
    objective_evaluate(N, r->latest, &value, gradient, sample_objective(r));
    ASSERT_OK(otreg_transport_get_xi(r->transport, xi));
    for (int32_t i = 0; i < N; i++) {
        double a = (pow(sites[2 * i], 2) + pow(sites[2 * i + 1], 2)) / 2;
        ASSERT_NEAR(residual[i], a + gradient[i] / r->alpha - xi[i], 1e-13);
        double difference = objective_with(r, xi, i, 1e-6) - objective_with(r, xi, i, -1e-6);
        ASSERT_NEAR(derivative[i], difference / 2e-6, 1e-7);
    }
    ASSERT_OK(otreg_solver_evaluate(r->solver, NULL, NULL, NULL));
    free(sites);
    sample_destroy(r);
}
END_TEST

START_TEST(single_steps_retrace_a_solve)
{
    rig *whole = sample_create(sensors_recipe, ways[_i].method, ways[_i].hessian);
    rig_assert_solves(whole);
    int32_t expected = 0;
    ASSERT_OK(otreg_solver_get_iterations(whole->solver, &expected));

    rig *r = sample_create(sensors_recipe, ways[_i].method, ways[_i].hessian);
    for (int32_t step = 1; step < expected; step++) {
        ASSERT_FAILS(otreg_solver_step(r->solver), OTREG_MAX_ITERATIONS, "after step 1");
    }
    ASSERT_OK(otreg_solver_step(r->solver));
    ASSERT_NEAR(rig_objective(r), rig_objective(whole), 0);
    sample_destroy(whole);
    sample_destroy(r);
}
END_TEST

START_TEST(a_solve_notices_that_g_has_changed)
{
    rig *r = sample_create(sensors_recipe, OTREG_METHOD_AUTO, FORM_PRODUCTS);
    rig_assert_solves(r);
    ASSERT_OK(otreg_solver_set_max_iterations(r->solver, 0));
    ASSERT_OK(otreg_solver_solve(r->solver));
    sample_objective(r)->linear[3] += 1e-4;
    ASSERT_FAILS(otreg_solver_solve(r->solver), OTREG_MAX_ITERATIONS, "after step 0");
    sample_destroy(r);
}
END_TEST

typedef struct watch {
    rig *r;
    int32_t n_calls, cancel_at;
} watch;

static int compare_with_transport(int32_t step, double value, double norm, double length,
                                  int32_t n_cells, void *user)
{
    watch *w = user;
    ck_assert_int_eq(step, w->n_calls++);
    ASSERT_NEAR(value, rig_objective(w->r), 1e-15);
    ASSERT_NEAR(norm, rig_optimality_error(w->r), 1e-14);
    ck_assert(step == 0 ? length == 0 : length > 0 && length <= 1);
    double *u = rig_masses(w->r);
    for (int32_t i = 0; i < w->r->n; i++) {
        n_cells -= u[i] > 0;
    }
    free(u);
    ck_assert_int_eq(n_cells, 0);
    ck_assert_int_eq(rig_count(w->r, OTREG_COUNT_OBJECTIVE), w->r->n_objectives);
    return step == w->cancel_at ? 42 : 0;
}

START_TEST(the_monitor_sees_each_iterate_and_can_cancel)
{
    watch w = {sample_create(sensors_recipe, ways[_i].method, ways[_i].hessian), 0, 2};
    otreg_solver *solver = w.r->solver;
    ASSERT_OK(otreg_solver_set_monitor(solver, compare_with_transport, &w));
    ASSERT_FAILS(otreg_solver_solve(solver), OTREG_CANCELLED, "after step 2");
    int code = 0;
    ASSERT_OK(otreg_solver_get_callback_code(solver, &code));
    ck_assert_int_eq(code, 42);

    w.r->n_objectives = w.r->n_hessians = 0;
    w = (watch){w.r, 0, -1};
    rig_assert_solves(w.r);
    int32_t steps = 0;
    ASSERT_OK(otreg_solver_get_iterations(solver, &steps));
    ck_assert_int_eq(w.n_calls, steps + 1);
    ck_assert_int_eq(rig_count(w.r, OTREG_COUNT_HESSIAN), w.r->n_hessians);
    ck_assert_int_ge(rig_count(w.r, OTREG_COUNT_DIAGRAMS), steps);
    double in_library = 0;
    double in_callbacks = 0;
    ASSERT_OK(otreg_solver_get_times(solver, &in_library, &in_callbacks));
    ck_assert(in_library > 0 && in_callbacks > 0);
    sample_destroy(w.r);
}
END_TEST

START_TEST(a_constant_hessian_is_asked_for_once)
{
    rig *r = sample_create(fees_recipe, OTREG_METHOD_NEWTON, (form)_i);
    ASSERT_OK(otreg_solver_set_curvature(r->solver, OTREG_CURVATURE_QUADRATIC));
    rig_assert_solves(r);
    ck_assert_int_gt(r->n_objectives, 2);
    ck_assert_int_eq(r->n_hessians, 1);
    sample_destroy(r);
}
END_TEST

typedef struct distortion {
    double of_gradient, of_hessian;
    form hessian;
} distortion;

static int scale_results(rig *r, double *value, double *results)
{
    const distortion *d = r->context;
    int32_t count = !value && d->hessian == FORM_DENSE ? r->n * r->n : r->n;
    for (int32_t i = 0; i < count; i++) {
        results[i] *= value ? d->of_gradient : d->of_hessian;
    }
    return 0;
}

START_TEST(the_check_tells_wrong_derivatives_from_right_ones)
{
    recipe what = {.side = 6, .alpha = 1, .slope = 1, .fee = 1, .fee_loss = LOSS_QUARTIC};
    rig *r = sample_create(what, OTREG_METHOD_AUTO, (form)_i);
    rig_set_random_weights(r, 0.3, 1); /* some cells are empty */
    double before = rig_objective(r);
    double of_gradient = NAN;
    double of_hessian = NAN;
    ASSERT_OK(otreg_solver_check_derivatives(r->solver, &of_gradient, &of_hessian));
    ASSERT_NEAR(of_gradient, 0, 1e-6);
    ASSERT_NEAR(of_hessian, 0, 1e-6);

    r->meddle = scale_results;
    r->context = &(distortion){1, -1, (form)_i};
    ASSERT_OK(otreg_solver_check_derivatives(r->solver, &of_gradient, &of_hessian));
    ASSERT_NEAR(of_gradient, 0, 1e-6);
    ck_assert(_i == FORM_NONE ? of_hessian == 0 : of_hessian > 1e-2);

    r->context = &(distortion){1.05, 1, (form)_i};
    ASSERT_OK(otreg_solver_check_derivatives(r->solver, &of_gradient, NULL));
    ASSERT_NEAR(of_gradient, 0.05, 0.02);
    ASSERT_NEAR(rig_objective(r), before, 0);
    sample_destroy(r);
}
END_TEST

START_TEST(the_check_passes_a_linear_g_and_a_single_site)
{
    rig *r = sample_create((recipe){.side = _i, .alpha = 1, .slope = 1}, OTREG_METHOD_AUTO,
                           FORM_PRODUCTS);
    double of_gradient = NAN;
    double of_hessian = NAN;
    ASSERT_OK(otreg_solver_check_derivatives(r->solver, &of_gradient, &of_hessian));
    ASSERT_NEAR(of_gradient, 0, 1e-9);
    ASSERT_NEAR(of_hessian, 0, 1e-9);
    sample_destroy(r);
}
END_TEST

/* Each verdict is right, or the check says that it has none. */
START_TEST(a_constant_in_g_never_makes_a_wrong_gradient_right)
{
    recipe what = {.side = 6, .alpha = 1, .slope = 1, .fee = 1, .fee_loss = (loss)_i};
    rig *r = sample_create(what, OTREG_METHOD_AUTO, FORM_NONE);
    r->meddle = scale_results;
    const double factors[] = {1, 1.01, -1, 0};
    for (int power = 0; power <= 20; power++) {
        sample_objective(r)->constant = pow(10, power);
        for (int k = 0; k < COUNT(factors); k++) {
            r->context = &(distortion){factors[k], 1, FORM_NONE};
            double error = NAN;
            otreg_status status = otreg_solver_check_derivatives(r->solver, &error, NULL);
            ck_assert(k == 0 || error > fabs(factors[k] - 1) / 2);
            if (power >= 16 || (power > 8 && status != OTREG_OK)) {
                ASSERT_FAILS(status, OTREG_STALLED, "hides its slope");
            } else {
                ASSERT_OK(status);
                ck_assert(k > 0 || error < 2e-3);
            }
        }
    }
    sample_destroy(r);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_constant_in_g_never_makes_a_wrong_gradient_right, LOSS_SQUARE,
                        LOSS_QUARTIC + 1);
    tcase_add_test(tests, evaluate_gives_the_papers_r_and_the_derivative_of_j);
    tcase_add_loop_test(tests, single_steps_retrace_a_solve, 0, N_WAYS);
    tcase_add_test(tests, a_solve_notices_that_g_has_changed);
    tcase_add_loop_test(tests, the_monitor_sees_each_iterate_and_can_cancel, 0, N_WAYS);
    tcase_add_loop_test(tests, a_constant_hessian_is_asked_for_once, FORM_TRIDIAGONAL,
                        FORM_DIAGONAL + 1);
    tcase_add_loop_test(tests, the_check_tells_wrong_derivatives_from_right_ones, FORM_NONE,
                        FORM_DIAGONAL + 1);
    tcase_add_loop_test(tests, the_check_passes_a_linear_g_and_a_single_site, 1, 4);
}
