/* What follows from the model: the certified gap, warm starts, and the cap on its memory. */
#include "solver/support/samples.h"

#include <stdlib.h>

static const recipe many_sensors = {.side = 14, .alpha = 3e-3, .slope = 0.01, .n_sensors = 40};

static int64_t calls_to_solve(rig *r)
{
    int64_t before = rig_calls(r);
    rig_assert_solves(r);
    return rig_calls(r) - before;
}

static rig *convex_sample(recipe what, otreg_method method, bool bounded)
{
    rig *r = sample_create(what, method, FORM_PRODUCTS);
    ASSERT_OK(otreg_solver_set_curvature(r->solver, OTREG_CURVATURE_CONVEX));
    if (bounded) {
        double *upper = rig_masses(r);
        for (int32_t i = 0; i < r->n; i++) {
            upper[i] *= 1.5;
        }
        rig_set_bounds(r, NULL, upper);
        free(upper);
    }
    return r;
}

static double optimum_of(recipe what, bool bounded)
{
    rig *r = convex_sample(what, OTREG_METHOD_AUTO, bounded);
    ASSERT_OK(otreg_solver_set_tolerance(r->solver, 1e-9));
    rig_assert_solves(r);
    double value = rig_objective(r);
    sample_destroy(r);
    return value;
}

START_TEST(the_gap_bounds_the_error_at_every_step)
{
    recipe what = sensors_recipe;
    what.sensor_loss = LOSS_SMOOTH_ABSOLUTE;
    bool bounded = _i == 3;
    double optimum = optimum_of(what, bounded);
    double accuracy = bounded ? 1e-8 : 1e-15; /* of that optimum */
    rig *r = convex_sample(what, (otreg_method)(_i % 3), bounded);
    double gap = NAN;
    otreg_status status = OTREG_MAX_ITERATIONS;
    while (status == OTREG_MAX_ITERATIONS) {
        status = otreg_solver_step(r->solver);
        double value = rig_objective(r);
        ASSERT_OK(otreg_solver_get_gap(r->solver, &gap));
        ck_assert_double_ge(gap, value - optimum - accuracy);
        ASSERT_NEAR(rig_objective(r), value, 0);
    }
    ASSERT_OK(status);
    ASSERT_NEAR(gap, 0, 1e-12 + accuracy);
    sample_destroy(r);
}
END_TEST

/* A linear g is its own tangent. */
START_TEST(the_gap_is_exact_for_a_linear_g)
{
    recipe what = {.side = 6, .alpha = 0.1, .slope = 1};
    rig *r = convex_sample(what, OTREG_METHOD_AUTO, false);
    double value = NAN;
    double gap = NAN;
    ASSERT_OK(otreg_solver_evaluate(r->solver, &value, NULL, NULL));
    ASSERT_OK(otreg_solver_get_gap(r->solver, &gap));
    ASSERT_NEAR(gap, value - optimum_of(what, false), 1e-12);
    ck_assert_int_eq(r->n_objectives, 1);
    sample_destroy(r);
}
END_TEST

START_TEST(a_solve_can_stop_on_the_gap)
{
    rig *r = convex_sample(many_sensors, OTREG_METHOD_AUTO, false);
    ASSERT_OK(otreg_solver_set_gap_tolerance(r->solver, 1e-5));
    ASSERT_OK(otreg_solver_solve(r->solver));
    ASSERT_NEAR(rig_objective(r), optimum_of(many_sensors, false), 1e-5);
    ck_assert_double_gt(rig_optimality_error(r), 1e-4);
    sample_destroy(r);
}
END_TEST

START_TEST(the_model_outlasts_a_change_of_alpha)
{
    int64_t calls[2];
    for (int forget = 0; forget < 2; forget++) {
        rig *r = sample_create(many_sensors, OTREG_METHOD_AUTO, (form)_i);
        rig_assert_solves(r);
        if (forget) {
            ASSERT_OK(otreg_solver_forget_model(r->solver));
        }
        ck_assert_int_eq(rig_count(r, OTREG_COUNT_DIRECTIONS) == 0, forget);
        rig_set_alpha(r, r->alpha / 2);
        calls[forget] = calls_to_solve(r);
        sample_destroy(r);
    }
    ck_assert_int_lt(2 * calls[0], calls[1]);
}
END_TEST

START_TEST(the_model_outlasts_new_data_when_the_caller_says_so)
{
    int64_t calls[2];
    for (int keep = 0; keep < 2; keep++) {
        rig *r = sample_create(many_sensors, OTREG_METHOD_AUTO, (form)_i);
        rig_assert_solves(r);
        for (int32_t i = 0; i < r->n; i++) {
            sample_objective(r)->linear[i] *= 1.5;
        }
        if (keep) {
            ASSERT_OK(otreg_solver_keep_model(r->solver));
        }
        calls[keep] = calls_to_solve(r);
        sample_destroy(r);
    }
    ck_assert_int_lt(2 * calls[1], calls[0]);
}
END_TEST

START_TEST(a_model_kept_wrongly_is_corrected)
{
    rig *r = sample_create(many_sensors, OTREG_METHOD_AUTO, FORM_PRODUCTS);
    ASSERT_OK(otreg_solver_set_curvature(r->solver, OTREG_CURVATURE_QUADRATIC));
    rig_assert_solves(r);
    sample_objective(r)->sensor_weight *= _i ? 100 : 0.01;
    ASSERT_OK(otreg_solver_keep_model(r->solver));
    rig_assert_solves(r);
    sample_destroy(r);
}
END_TEST

START_TEST(a_wrong_declaration_gives_no_wrong_answer)
{
    recipe what = sensors_recipe;
    what.sensor_loss = LOSS_DOUBLE_WELL;
    rig *r = sample_create(what, ways[_i].method, ways[_i].hessian);
    ASSERT_OK(otreg_solver_set_curvature(r->solver, OTREG_CURVATURE_QUADRATIC));
    rig_assert_solves(r);
    sample_destroy(r);
}
END_TEST

START_TEST(the_optimal_control_is_a_perfect_guess)
{
    rig *solved = sample_create(sensors_recipe, OTREG_METHOD_AUTO, FORM_NONE);
    ASSERT_OK(otreg_solver_set_tolerance(solved->solver, 1e-11));
    rig_assert_solves(solved);
    double *guess = rig_masses(solved);
    for (int32_t i = 0; i < solved->n; i++) {
        guess[i] *= 1000;
    }
    rig *r = sample_create(sensors_recipe, OTREG_METHOD_AUTO, FORM_NONE);
    ASSERT_OK(otreg_solver_start_from_control(r->solver, guess));
    ck_assert_int_eq(calls_to_solve(r), 1);
    free(guess);
    sample_destroy(solved);
    sample_destroy(r);
}
END_TEST

static int check_cap(int32_t step, double value, double norm, double length, int32_t n_cells,
                     void *user)
{
    (void)step, (void)value, (void)norm, (void)length, (void)n_cells;
    ck_assert_int_le(rig_count(user, OTREG_COUNT_DIRECTIONS), 8);
    return 0;
}

/* At the smaller alpha the rest of the Hessian is so stiff that AUTO goes on by the dual ascent. */
START_TEST(a_solve_converges_at_the_cap)
{
    recipe what = many_sensors;
    what.alpha = _i / 2 ? 1e-4 : 0.03;
    rig *r = sample_create(what, OTREG_METHOD_AUTO, (form)(_i % 2));
    rig_assert_solves(r);
    ck_assert_int_gt(rig_count(r, OTREG_COUNT_DIRECTIONS), 8);
    ASSERT_OK(otreg_solver_set_model_memory(r->solver, INT64_C(64) * r->n));
    ck_assert_int_eq(rig_count(r, OTREG_COUNT_DIRECTIONS), 8);

    ASSERT_OK(otreg_solver_forget_model(r->solver));
    rig_set_random_weights(r, 0, 0);
    ASSERT_OK(otreg_solver_set_monitor(r->solver, check_cap, r));
    rig_assert_solves(r);
    sample_destroy(r);
}
END_TEST

/* Exact, fair, and then useless: far too stiff, far too soft, zero and indefinite. */
static const double distortions[] = {1, 1.02, 100, 3, 0.3, 0, -1};

START_TEST(an_approximation_helps_or_does_little_harm)
{
    rig *plain = sample_create(many_sensors, OTREG_METHOD_AUTO, FORM_NONE);
    int64_t without = calls_to_solve(plain);
    rig *r = sample_create(many_sensors, OTREG_METHOD_AUTO, FORM_NONE);
    rig_set_approximation(r, distortions[_i]);
    ck_assert_int_le(calls_to_solve(r), _i < 2 ? without / 3 : without * 3 / 2);
    ck_assert_int_gt(r->n_approximations, 0);
    ck_assert_int_eq(rig_count(r, OTREG_COUNT_HESSIAN), 0);
    ASSERT_NEAR(rig_objective(r), rig_objective(plain), 1e-12);
    sample_destroy(plain);
    sample_destroy(r);
}
END_TEST

/* Each solve adds secants of a Hessian of full rank, more of them in all than any model holds. */
START_TEST(an_approximation_serves_a_long_sequence_of_solves)
{
    rig *r = sample_create((recipe){.side = 24, .alpha = 30, .slope = 1, .fee = 1},
                           OTREG_METHOD_AUTO, FORM_NONE);
    rig_set_approximation(r, 1.1);
    ASSERT_OK(otreg_solver_set_model_memory(r->solver, INT64_C(8) * 64 * r->n));
    for (int round = 0; round < 200; round++) {
        for (int32_t i = 0; i < r->n; i++) {
            sample_objective(r)->linear[i] = 0.1 * sin(i * (round + 1.0));
        }
        ASSERT_OK(otreg_solver_keep_model(r->solver));
        int64_t before = r->n_approximations;
        rig_assert_solves(r);
        ck_assert_int_gt(r->n_approximations, before);
    }
    ck_assert_int_gt(r->n_objectives, 200 + 512); /* a start for each solve, and the secants */
    sample_destroy(r);
}
END_TEST

/* The Hessian has full rank, and the model room for 16 directions. */
START_TEST(a_g_of_high_rank_need_not_be_quadratic)
{
    rig *r = sample_create(
        (recipe){.side = 14, .alpha = 0.3, .slope = 1, .fee = 1, .fee_loss = (loss)(_i / 2)},
        OTREG_METHOD_AUTO, (form)(_i % 2));
    ASSERT_OK(otreg_solver_set_model_memory(r->solver, INT64_C(128) * r->n));
    ck_assert_int_le(calls_to_solve(r), 3000);
    sample_destroy(r);
}
END_TEST

START_TEST(a_solve_notices_that_the_sites_have_moved)
{
    rig *r = sample_create(_i ? fees_recipe : sensors_recipe, OTREG_METHOD_AUTO,
                           _i ? FORM_DIAGONAL : FORM_NONE);
    ASSERT_OK(otreg_solver_set_curvature(r->solver, OTREG_CURVATURE_CONVEX));
    rig_assert_solves(r);
    double *sites = grid_sites(sensors_recipe.side);
    for (int32_t k = 0; k < 2 * r->n; k++) {
        sites[k] += 0.05 * sin(k);
    }
    ASSERT_OK(otreg_transport_set_sites(r->transport, sites));
    ASSERT_REFUSED(otreg_solver_get_gap(r->solver, &(double){0}), "no iterate");
    rig_assert_solves(r);
    free(sites);
    sample_destroy(r);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_approximation_helps_or_does_little_harm, 0, COUNT(distortions));
    tcase_add_test(tests, an_approximation_serves_a_long_sequence_of_solves);
    tcase_add_loop_test(tests, a_g_of_high_rank_need_not_be_quadratic, 0, 2 * LOSS_DOUBLE_WELL + 2);
    tcase_add_loop_test(tests, a_solve_notices_that_the_sites_have_moved, 0, 2);
    tcase_add_loop_test(tests, the_gap_bounds_the_error_at_every_step, 0, 4);
    tcase_add_test(tests, the_gap_is_exact_for_a_linear_g);
    tcase_add_test(tests, a_solve_can_stop_on_the_gap);
    tcase_add_loop_test(tests, the_model_outlasts_a_change_of_alpha, FORM_NONE, FORM_PRODUCTS + 1);
    tcase_add_loop_test(tests, the_model_outlasts_new_data_when_the_caller_says_so, FORM_NONE,
                        FORM_PRODUCTS + 1);
    tcase_add_loop_test(tests, a_model_kept_wrongly_is_corrected, 0, 2);
    tcase_add_loop_test(tests, a_wrong_declaration_gives_no_wrong_answer, 0, N_WAYS);
    tcase_add_test(tests, the_optimal_control_is_a_perfect_guess);
    tcase_add_loop_test(tests, a_solve_converges_at_the_cap, 0, 4);
}
