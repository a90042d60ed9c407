/* The work that AUTO may need where a PDE meets caps, a penalty, a high rank, a tiny prior or
 * noise. The optima are from independent programs in Python, on CGAL's cells. */
#include "solver/support/tracking.h"

#include <stdlib.h>

enum { LEVEL = SLOW ? 6 : 4 };

static double solve_within(tracking *t, int64_t calls, int64_t diagrams)
{
    rig_assert_solves(t->r);
    ck_assert_int_le(rig_calls(t->r), calls);
    ck_assert_int_le(rig_count(t->r, OTREG_COUNT_DIAGRAMS), diagrams);
    return rig_objective(t->r);
}

static int32_t count_empty(const tracking *t)
{
    double *u = rig_masses(t->r);
    int32_t count = 0;
    for (int32_t i = 0; i < t->r->n; i++) {
        count += u[i] == 0;
    }
    free(u);
    return count;
}

START_TEST(active_caps_cost_few_diagrams_and_leave_exact_zeros)
{
    tracking *t = tracking_create(LEVEL, 1e-4, 1, _i);
    tracking_cap_density(t, 5);
    solve_within(t, 90, 130);
    if (SLOW && _i == 1) {
        ASSERT_NEAR(rig_objective(t->r), 7.436457e-05, 1e-11);
    }
    ck_assert_int_gt(count_empty(t), t->r->n / 2);
    tracking_destroy(t);
}
END_TEST

START_TEST(inactive_caps_cost_nothing)
{
    tracking *free_solve = tracking_create(LEVEL, 1e-4, 1, 1);
    rig_assert_solves(free_solve->r);
    tracking *t = tracking_create(LEVEL, 1e-4, 1, 1);
    tracking_cap_density(t, 200);
    double value =
        solve_within(t, rig_calls(free_solve->r), rig_count(free_solve->r, OTREG_COUNT_DIAGRAMS));
    ASSERT_NEAR(value, rig_objective(free_solve->r), 1e-15);
    tracking_destroy(t);
    tracking_destroy(free_solve);
}
END_TEST

/* Within g, the same term gives a Hessian of full rank. */
START_TEST(an_l2_term_is_cheap_as_a_penalty_and_solved_within_g)
{
    tracking *t = tracking_create(LEVEL, 1e-4, 1, 1);
    rig_set_penalty(t->r, 0.5e-5, 2, t->volumes);
    double value = solve_within(t, 60, 150);
    ck_assert_int_gt(count_empty(t), t->r->n / 2);
    if (SLOW) {
        ASSERT_NEAR(value, 5.829011e-05, 1e-11);
    }
    tracking_destroy(t);

    t = tracking_create(LEVEL, 1e-4, 1, 1);
    t->beta = 1e-5;
    ASSERT_NEAR(solve_within(t, 1000, 1500), value, 1e-9 * value);
    tracking_destroy(t);
}
END_TEST

START_TEST(a_penalty_is_cheap_on_a_graded_mesh)
{
    tracking *t = tracking_create(LEVEL, 1e-4, 1, 2);
    rig_set_penalty(t->r, 0.5e-5, 2, t->volumes);
    solve_within(t, 60, 150);
    tracking_destroy(t);
}
END_TEST

START_TEST(a_prior_that_is_nearly_a_point_ends_on_the_relative_gap)
{
    tracking *t = tracking_create(5, 1e-4, 1e-3, 1);
    ASSERT_OK(otreg_solver_set_curvature(t->r->solver, OTREG_CURVATURE_CONVEX));
    ASSERT_OK(otreg_solver_set_relative_gap_tolerance(t->r->solver, 1e-6));
    ASSERT_OK(otreg_solver_solve(t->r->solver));
    ASSERT_NEAR(rig_objective(t->r), 3.0263264e-06, 3e-12);
    ck_assert_int_le(rig_count(t->r, OTREG_COUNT_DIAGRAMS), 1500);
    tracking_destroy(t);
}
END_TEST

START_TEST(inexact_solves_end_soon_and_are_blamed)
{
    tracking *t = tracking_create(5, 1e-6, 1, 1);
    t->tolerance = 1e-8;
    ASSERT_FAILS(otreg_solver_solve(t->r->solver), OTREG_STALLED, "noise in g");
    ck_assert_int_le(rig_calls(t->r), 260);
    t->tolerance = 0;
    ASSERT_NEAR(rig_objective(t->r), 4.774587e-08, 5e-14);
    tracking_destroy(t);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, active_caps_cost_few_diagrams_and_leave_exact_zeros, 1, 3);
    tcase_add_test(tests, inactive_caps_cost_nothing);
    tcase_add_test(tests, an_l2_term_is_cheap_as_a_penalty_and_solved_within_g);
    tcase_add_test(tests, a_penalty_is_cheap_on_a_graded_mesh);
    if (SLOW) {
        tcase_add_test(tests, inexact_solves_end_soon_and_are_blamed);
    } else {
        tcase_add_test(tests, a_prior_that_is_nearly_a_point_ends_on_the_relative_gap);
    }
}
