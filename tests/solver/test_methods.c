/* Every method and form of the Hessian finds the optimum. */
#include "solver/support/samples.h"

#include <stdlib.h>

/* With the border at x = t, u_0 = 2 + 2 t and W = 8/3 + 4 t^2. For g = (u_0 - 3)^2 / 2 the optimum
 * is at t = 1 / (2 + 2 alpha). */
START_TEST(two_sites_reach_the_closed_form)
{
    const double alpha = 0.25;
    const double t = 1 / (2 + 2 * alpha);
    objective g = objective_create(2, 4);
    g.fee_weight[0] = 8;
    g.fee_target[0] = 1.5;
    rig *r = rig_create(square_prior(), 2, (double[]){-1, 0, 1, 0}, alpha,
                        (callbacks){objective_evaluate, objective_product, &g});
    rig_set(r, ways[_i].method, ways[_i].hessian);
    rig_assert_solves(r);
    double *u = rig_masses(r);
    ASSERT_NEAR(u[0], 2 + 2 * t, 1e-6);
    ASSERT_NEAR(rig_objective(r), pow(2 * t - 1, 2) / 2 + alpha / 2 * (8.0 / 3 + 4 * t * t), 1e-12);
    free(u);
    rig_destroy(r);
    objective_destroy(&g);
}
END_TEST

START_TEST(one_site_takes_all)
{
    rig *r = sample_create((recipe){.side = 1, .alpha = 1e-3, .slope = 1, .fee = 1},
                           ways[_i].method, ways[_i].hessian);
    rig_assert_solves(r);
    ck_assert_int_le(r->n_objectives, 2);
    sample_destroy(r);
}
END_TEST

static double optimum_by(recipe what, otreg_method method, form hessian)
{
    rig *r = sample_create(what, method, hessian);
    rig_assert_solves(r);
    ck_assert_int_eq(r->n_hessians > 0, hessian != FORM_NONE);
    double value = rig_objective(r);
    sample_destroy(r);
    return value;
}

START_TEST(all_forms_reach_the_same_optimum)
{
    recipe what = {
        .side = 8, .alpha = 0.5, .slope = 3, .fee = 0.1, .fee_loss = LOSS_SMOOTH_ABSOLUTE};
    double expected = optimum_by(what, OTREG_METHOD_FIXED_POINT, FORM_NONE);
    ASSERT_NEAR(optimum_by(what, OTREG_METHOD_AUTO, (form)_i), expected, 1e-10);
    ASSERT_NEAR(optimum_by(what, OTREG_METHOD_NEWTON, (form)_i), expected, 1e-10);
}
END_TEST

static int32_t newton_steps(recipe what, form hessian)
{
    rig *r = sample_create(what, OTREG_METHOD_NEWTON, hessian);
    rig_assert_solves(r);
    int32_t steps = 0;
    ASSERT_OK(otreg_solver_get_iterations(r->solver, &steps));
    sample_destroy(r);
    return steps;
}

/* The caller's solve is an LU factorisation of the system as it stands. */
START_TEST(our_solves_give_newtons_own_steps)
{
    recipe what = fees_recipe;
    what.chain = _i == FORM_DIAGONAL ? 0 : 0.3;
    int32_t expected = newton_steps(what, FORM_OWN_SOLVE);
    ck_assert_int_le(expected, 12);
    ck_assert_int_eq(newton_steps(what, (form)_i), expected);
}
END_TEST

static int check_descent(int32_t step, double value, double norm, double length, int32_t n_cells,
                         void *user)
{
    (void)norm, (void)length, (void)n_cells;
    double *last = user;
    ck_assert(step == 0 || value <= *last + 1e-12);
    *last = value;
    return 0;
}

/* At the start the Hessian is so negative that the Newton system is indefinite. */
START_TEST(a_nonconvex_g_descends_to_a_stationary_point)
{
    for (otreg_method method = OTREG_METHOD_AUTO; method <= OTREG_METHOD_NEWTON; method++) {
        rig *r = sample_create(
            (recipe){.side = 5, .alpha = 1, .slope = 0.1, .fee = 2, .fee_loss = LOSS_DOUBLE_WELL},
            method, (form)_i);
        for (int32_t i = 0; i < r->n; i++) {
            sample_objective(r)->fee_target[i] = 1;
        }
        double start = rig_objective(r);
        double last = 0;
        ASSERT_OK(otreg_solver_set_monitor(r->solver, check_descent, &last));
        rig_assert_solves(r);
        ck_assert_double_lt(last, start - 0.01);
        sample_destroy(r);
    }
}
END_TEST

START_TEST(weights_that_leave_one_cell_are_a_start)
{
    rig *r = sample_create(sensors_recipe, ways[_i].method, ways[_i].hessian);
    rig_set_random_weights(r, 1e4, 7);
    double *u = rig_masses(r);
    int32_t n_cells = 0;
    for (int32_t i = 0; i < r->n; i++) {
        n_cells += u[i] > 0;
    }
    ck_assert_int_eq(n_cells, 1);
    rig_assert_solves(r);
    free(u);
    sample_destroy(r);
}
END_TEST

/* The full step hands all mass to the mirror site, where J is the same. */
START_TEST(a_symmetric_problem_does_not_cycle)
{
    objective g = objective_create(2, 4);
    g.fee_weight[0] = g.fee_weight[1] = 8;
    rig *r = rig_create(square_prior(), 2, (double[]){-0.5, 0, 0.5, 0}, 1,
                        (callbacks){objective_evaluate, objective_product, &g});
    rig_set(r, ways[_i].method, ways[_i].hessian);
    ASSERT_OK(otreg_transport_set_weights(r->transport, (double[]){10, 0}));
    rig_assert_solves(r);
    rig_destroy(r);
    objective_destroy(&g);
}
END_TEST

/* At the start most cells are empty, and all must come back, some across a gap. */
START_TEST(stiff_fees_on_islands_take_few_steps)
{
    enum { SIDE = 30 };
    uint64_t seed = 1;
    otreg_prior *prior = NULL;
    const double pixels[] = {1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 2};
    ASSERT_OK(otreg_prior_create_image(4, 4, pixels, (double[]){-1, -1, 1, 1}, &prior));
    double *sites = grid_sites(SIDE);
    objective g = objective_create(SIDE * SIDE, 1.25);
    objective_add_fees(&g, LOSS_SQUARE, 1, &seed);
    rig *r = rig_create(prior, SIDE * SIDE, sites, 0.01,
                        (callbacks){objective_evaluate, objective_product, &g});
    rig_set(r, OTREG_METHOD_AUTO, FORM_DIAGONAL);
    rig_assert_solves(r);
    ck_assert_int_le(r->n_objectives, 50);
    rig_destroy(r);
    objective_destroy(&g);
    free(sites);
}
END_TEST

/* Both decline the controls that a full step would reach. */
START_TEST(entropy_and_queues_stay_within_their_domains)
{
    const form forms[] = {FORM_NONE, FORM_PRODUCTS, FORM_DIAGONAL};
    for (int j = 0; j < COUNT(forms); j++) {
        rig *r = sample_create(
            (recipe){.side = 8, .alpha = 0.1, .slope = 3, .fee = 1, .fee_loss = (loss)_i},
            OTREG_METHOD_AUTO, forms[j]);
        rig_assert_solves(r);
        ck_assert(forms[j] != FORM_DIAGONAL || rig_count(r, OTREG_COUNT_DIRECTIONS) == 0);
        sample_destroy(r);
    }
}
END_TEST

/* For a linear g, r' = -I: a constant step shrinks r by 1 - tau. */
START_TEST(a_constant_step_is_taken_as_it_is)
{
    rig *r =
        sample_create((recipe){.side = 5, .alpha = 1, .slope = 1}, (otreg_method)_i, FORM_PRODUCTS);
    double start = rig_optimality_error(r);
    ASSERT_OK(otreg_solver_set_step_size(r->solver, 0.25));
    ASSERT_OK(otreg_solver_set_max_iterations(r->solver, 3));
    ASSERT_FAILS(otreg_solver_solve(r->solver), OTREG_MAX_ITERATIONS, "after step 3");
    ASSERT_NEAR(rig_optimality_error(r), start * pow(0.75, 3), 1e-14);

    ASSERT_OK(otreg_solver_set_step_size(r->solver, 2.5));
    ASSERT_OK(otreg_solver_set_max_iterations(r->solver, 10000));
    ASSERT_FAILS(otreg_solver_solve(r->solver), OTREG_STALLED, "constant step");
    sample_destroy(r);
}
END_TEST

START_TEST(a_tolerance_out_of_reach_stalls_soon)
{
    rig *r = sample_create(sensors_recipe, ways[_i].method, ways[_i].hessian);
    rig_assert_solves(r);
    int64_t to_converge = r->n_objectives;
    ASSERT_OK(otreg_solver_set_tolerance(r->solver, 1e-30));
    ASSERT_FAILS(otreg_solver_solve(r->solver), OTREG_STALLED, "at the residual max |r| = ");
    ASSERT_NEAR(rig_optimality_error(r), 0, 1e-11);
    ck_assert_int_le(r->n_objectives, 5 * to_converge + 250);
    sample_destroy(r);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, two_sites_reach_the_closed_form, 0, N_WAYS);
    tcase_add_loop_test(tests, one_site_takes_all, 0, N_WAYS);
    tcase_add_loop_test(tests, all_forms_reach_the_same_optimum, FORM_PRODUCTS, FORM_DIAGONAL + 1);
    tcase_add_loop_test(tests, our_solves_give_newtons_own_steps, FORM_PRODUCTS, FORM_DIAGONAL + 1);
    tcase_add_loop_test(tests, a_nonconvex_g_descends_to_a_stationary_point, FORM_PRODUCTS,
                        FORM_DIAGONAL + 1);
    tcase_add_loop_test(tests, weights_that_leave_one_cell_are_a_start, 0, N_WAYS);
    tcase_add_loop_test(tests, a_symmetric_problem_does_not_cycle, 0, N_WAYS);
    tcase_add_test(tests, stiff_fees_on_islands_take_few_steps);
    tcase_add_loop_test(tests, entropy_and_queues_stay_within_their_domains, LOSS_ENTROPY,
                        LOSS_QUEUE + 1);
    tcase_add_loop_test(tests, a_constant_step_is_taken_as_it_is, OTREG_METHOD_NEWTON,
                        OTREG_METHOD_FIXED_POINT + 1);
    tcase_add_loop_test(tests, a_tolerance_out_of_reach_stalls_soon, 0, N_WAYS);
}
