/* The paper's problems on coarse meshes, by every method. */
#include "support.h"

static const optimum *const coarse[] = {&standard_3, &standard_4, &subdomain_4, &nonconvex_4[0],
                                        &nonconvex_4[1]};

START_TEST(the_default_method_reaches_the_optimum)
{
    assert_method_reaches(coarse[_i], OTREG_METHOD_AUTO);
}
END_TEST

START_TEST(newton_reaches_the_optimum)
{
    assert_method_reaches(coarse[_i], OTREG_METHOD_NEWTON);
}
END_TEST

START_TEST(the_fixed_point_iteration_reaches_the_optimum)
{
    assert_method_reaches(coarse[_i], OTREG_METHOD_FIXED_POINT);
}
END_TEST

START_TEST(the_default_method_reaches_the_optimum_at_level_6)
{
    assert_method_reaches(&standard_6, OTREG_METHOD_AUTO);
}
END_TEST

START_TEST(newton_takes_few_steps)
{
    assert_newton_is_quick(_i);
}
END_TEST

START_TEST(the_constant_step_of_one_hundredth_converges)
{
    experiment run = set_up(&standard_4, OTREG_METHOD_FIXED_POINT);
    ASSERT_OK(otreg_solver_set_step_size(run.solver, 1e-2));
    assert_solves(&run, &standard_4);
    experiment_destroy(&run);
}
END_TEST

START_TEST(the_constant_step_of_two_hundredths_does_not)
{
    experiment run = set_up(&standard_4, OTREG_METHOD_FIXED_POINT);
    ASSERT_OK(otreg_solver_set_step_size(run.solver, 2e-2));
    /* Twice what half the step needs. */
    ASSERT_OK(otreg_solver_set_max_iterations(run.solver, 3000));
    const otreg_status status = otreg_solver_solve(run.solver);
    ck_assert(status == OTREG_MAX_ITERATIONS || status == OTREG_STALLED);
    double residual_norm = 0;
    ASSERT_OK(otreg_solver_get_residual_norm(run.solver, &residual_norm));
    ck_assert_double_gt(residual_norm, 1e-2);
    experiment_destroy(&run);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_default_method_reaches_the_optimum, 0, COUNT(coarse));
    tcase_add_loop_test(tests, newton_reaches_the_optimum, 0, COUNT(coarse));
    tcase_add_loop_test(tests, the_fixed_point_iteration_reaches_the_optimum, 0, COUNT(coarse));
    tcase_add_test(tests, the_default_method_reaches_the_optimum_at_level_6);
    tcase_add_loop_test(tests, newton_takes_few_steps, 4, 6);
    tcase_add_test(tests, the_constant_step_of_one_hundredth_converges);
    tcase_add_test(tests, the_constant_step_of_two_hundredths_does_not);
}
