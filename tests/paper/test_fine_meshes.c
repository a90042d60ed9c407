/* The paper's problems on fine meshes, and at small alpha. */
#include "support.h"

static const optimum *const fine[] = {&standard_6,      &convection_6[0],      &convection_6[1],
                                      &convection_6[2], &standard_small_alpha, &standard_8};

START_TEST(the_default_method_reaches_the_optimum)
{
    assert_method_reaches(fine[_i], OTREG_METHOD_AUTO);
}
END_TEST

START_TEST(newton_reaches_the_optimum)
{
    assert_method_reaches(fine[_i], OTREG_METHOD_NEWTON);
}
END_TEST

START_TEST(newton_takes_few_steps)
{
    assert_newton_is_quick(_i);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_default_method_reaches_the_optimum, 0, COUNT(fine));
    tcase_add_loop_test(tests, newton_reaches_the_optimum, 0, COUNT(fine));
    tcase_add_loop_test(tests, newton_takes_few_steps, 6, 9);
}
