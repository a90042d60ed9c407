/* The oracle itself, against values that are known in closed form. */
#include "oracle.h"
#include "support/test.h"

static const double square[] = {-1, -1, 1, -1, 1, 1, -1, 1};

static oracle_integrals integrate_once(oracle_prior *prior, oracle_sites sites)
{
    oracle_integrals result = oracle_integrate(prior, sites);
    oracle_prior_destroy(prior);
    return result;
}

START_TEST(a_degenerate_diagram_of_the_paper)
{
    const double box[] = {-1, -2, -1, 2, 3, 2, 3, -2};
    const double at[] = {0, 0, 2, 1, 1, 2, -1, -2, -3, -1};
    const double xi[] = {0, 1, 0, 0, 0};
    const double masses[] = {0, 47.0 / 9, 5.5, 65.0 / 18, 5.0 / 3};
    oracle_integrals exact =
        integrate_once(oracle_polygon(4, box, 1), (oracle_sites){5, at, xi, true});
    for (int i = 0; i < 5; i++) {
        ASSERT_NEAR(exact.masses[i], masses[i], 2e-15);
        ASSERT_NEAR(exact.theta[i], 0, 0);
    }
    ASSERT_NEAR(exact.cost, 1297.0 / 27, 2e-14);
    ASSERT_NEAR(exact.theta[1 * 5 + 2], 7.0 / 3, 1e-15);
    ASSERT_NEAR(exact.theta[2 * 5 + 3], 1.0 / 6, 1e-15);
    ASSERT_NEAR(exact.theta[4 * 5 + 4], -4.0 / 3, 1e-15);
    oracle_integrals_release(&exact);
}
END_TEST

START_TEST(neighbours_couple_across_a_segment)
{
    const double at[] = {1, 0, -1, 0, 0, 0};
    const double psi[] = {1, 1, 0};
    oracle_integrals exact =
        integrate_once(oracle_polygon(4, square, 1), (oracle_sites){3, at, psi, false});
    ASSERT_NEAR(exact.masses[2], 0, 0);
    ASSERT_NEAR(exact.theta[1], 1, 0);
    ASSERT_NEAR(exact.cost, 8.0 / 3, 1e-15);
    oracle_integrals_release(&exact);
}
END_TEST

START_TEST(an_edge_on_a_jump_carries_the_mean)
{
    const double at[] = {-1, 0, 1, 0};
    oracle_prior *image = oracle_image(2, 1, (double[]){1, 5}, (double[]){-1, -1, 1, 1});
    oracle_integrals exact = integrate_once(image, (oracle_sites){.n = 2, .at = at});
    ASSERT_NEAR(exact.masses[1], 10, 0);
    ASSERT_NEAR(exact.centroids[2], 0.5, 0);
    ASSERT_NEAR(exact.theta[1], 3, 0);
    oracle_integrals_release(&exact);
}
END_TEST

/* rho = 1 + x on the square, and the site (1, 0): W = 20/3 - 8/3. */
START_TEST(a_linear_density)
{
    oracle_prior *mesh =
        oracle_mesh(square, 2, (int32_t[]){0, 1, 2, 0, 3, 2}, (double[]){0, 2, 2, 0});
    oracle_integrals exact = integrate_once(mesh, (oracle_sites){.n = 1, .at = (double[]){1, 0}});
    ASSERT_NEAR(exact.mass, 4, 0);
    ASSERT_NEAR(exact.centroids[0], 1.0 / 3, 1e-16);
    ASSERT_NEAR(exact.cost, 4, 0);
    oracle_integrals_release(&exact);
}
END_TEST

START_TEST(configurations_of_two_sites)
{
    oracle_configuration halves =
        oracle_configure(4, square, (oracle_sites){.n = 2, .at = (double[]){-1, 0, 1, 0}});
    const int32_t triples[] = {-4, -3, 0, -4, -1, 0, -3, -2, 1, -3, 0, 1, -2, -1, 1, -1, 0, 1};
    ck_assert_int_eq(halves.n_faults, 0);
    ck_assert_int_eq(halves.n_triples, 6);
    ck_assert_mem_eq(halves.triples, triples, sizeof triples);
    oracle_configuration_release(&halves);

    oracle_configuration diagonal =
        oracle_configure(4, square, (oracle_sites){.n = 2, .at = (double[]){0, 1, 1, 0}});
    ck_assert_int_gt(diagonal.n_faults, 0);
    ASSERT_NEAR(diagonal.faults[0] * diagonal.faults[1], 1, 0);
    oracle_configuration_release(&diagonal);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_degenerate_diagram_of_the_paper);
    tcase_add_test(tests, neighbours_couple_across_a_segment);
    tcase_add_test(tests, an_edge_on_a_jump_carries_the_mean);
    tcase_add_test(tests, a_linear_density);
    tcase_add_test(tests, configurations_of_two_sites);
}
