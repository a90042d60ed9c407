#include "torus.h"

static const torus square = {2, {1, 1}, {0, 0}, {1, 1}, UNIFORM};

START_TEST(null_arguments_are_refused)
{
    otreg_prior *prior = torus_prior(&square), *made = prior;
    ASSERT_REFUSED(otreg_prior_create_periodic(NULL, square.wrapped, &made), "prior is NULL");
    ck_assert_ptr_null(made);
    ASSERT_REFUSED(otreg_prior_create_periodic(prior, NULL, &made), "wrapped is NULL");
    ASSERT_REFUSED(otreg_prior_create_periodic(prior, square.wrapped, NULL), "periodic is NULL");
    otreg_prior_destroy(prior);
}
END_TEST

START_TEST(a_period_of_a_few_ulps_is_refused)
{
    const double far = 0x1p52, corners[] = {far, 0, far + 4, 0, far + 4, 1, far, 1};
    otreg_prior *prior, *made;
    ASSERT_OK(otreg_prior_create_polygon(4, corners, 1, &prior));
    ASSERT_REFUSED(otreg_prior_create_periodic(prior, square.wrapped, &made), "too narrow");
    otreg_prior_destroy(prior);
}
END_TEST

START_TEST(sites_that_coincide_after_wrapping_are_refused)
{
    static const struct {
        torus shape;
        double sites[9];
    } cases[] = {
        {{2, {1, 1}, {0, 0}, {1, 1}, UNIFORM}, {0, 0.5, 0.3, 0.3, 1, 0.5}},
        {{2, {1, 1}, {0, 0}, {1, 1}, UNIFORM}, {0.1, 0.25, 0.3, 0.3, 1.1, -2.75}},
        {{2, {0, 1}, {0, 0.1}, {1, 0.7}, STEPPED}, {0.5, 0.1, 1.5, 0.1, 0.5, 0.7}},
        {{3, {1, 1, 1}, {0, 0, 0}, {1, 2, 3}, UNIFORM}, {0, 0, 0, 0.5, 0, 0, 1, 2, 3}},
    };
    for (int k = 0; k < COUNT(cases); k++) {
        otreg_prior *prior = torus_prior(&cases[k].shape);
        otreg_transport *transport;
        ASSERT_REFUSED(otreg_transport_create(prior, 3, cases[k].sites, &transport),
                       "sites 0 and 2 coincide after wrapping");
        otreg_prior_destroy(prior);
    }
}
END_TEST

START_TEST(the_configuration_is_refused)
{
    otreg_transport *transport = torus_transport(&square, 1, (double[]){0.5, 0.5});
    int32_t holds;
    ASSERT_REFUSED(otreg_transport_check_differentiability(transport, &holds, NULL),
                   "convex polygon");
    otreg_transport_destroy(transport);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, null_arguments_are_refused);
    tcase_add_test(tests, a_period_of_a_few_ulps_is_refused);
    tcase_add_test(tests, sites_that_coincide_after_wrapping_are_refused);
    tcase_add_test(tests, the_configuration_is_refused);
}
