/* The oracle itself, against values that are known in closed form. */
#include "oracle.h"
#include "support/test.h"

static const double cube[] = {-1, -1, -1, 1, -1, -1, -1, 1, -1, 1, 1, -1,
                              -1, -1, 1,  1, -1, 1,  -1, 1, 1,  1, 1, 1};
static const int32_t kuhn[] = {0, 1, 3, 7, 0, 1, 5, 7, 0, 2, 3, 7,
                               0, 2, 6, 7, 0, 4, 5, 7, 0, 4, 6, 7};

static oracle_integrals integrate_once(oracle3_prior *prior, oracle_sites sites)
{
    oracle_integrals result = oracle3_integrate(prior, sites);
    oracle3_prior_destroy(prior);
    return result;
}

/* The paper's five sites in the plane z = 0 of a slab of height 1, which adds 16 / 3 to W. */
START_TEST(prisms_over_a_degenerate_diagram_of_the_paper)
{
    const double at[] = {0, 0, 0, 2, 1, 0, 1, 2, 0, -1, -2, 0, -3, -1, 0};
    const double masses[] = {0, 47.0 / 9, 5.5, 65.0 / 18, 5.0 / 3};
    oracle3_prior *slab = oracle3_voxels(1, 1, 1, (double[]){1}, (double[]){-1, -2, 0, 3, 2, 1});
    oracle_integrals exact =
        integrate_once(slab, (oracle_sites){5, at, (double[]){0, 1, 0, 0, 0}, true});
    for (int i = 0; i < 5; i++) {
        ASSERT_NEAR(exact.masses[i], masses[i], 2e-15);
    }
    ASSERT_NEAR(exact.cost, 1297.0 / 27 + 16.0 / 3, 2e-14);
    ASSERT_NEAR(exact.theta[1 * 5 + 2], 7.0 / 3, 1e-15);
    ASSERT_NEAR(exact.theta[1 * 5 + 3], 5.0 / 9, 1e-15);
    ASSERT_NEAR(exact.theta[1 * 5 + 4], 0, 0);
    oracle_integrals_release(&exact);
}
END_TEST

/* The plane x + y + z = 0 meets the cube in a hexagon of area 3 sqrt(3). */
START_TEST(neighbours_couple_across_a_flat_cell)
{
    const double at[] = {1, 1, 1, -1, -1, -1, 0, 0, 0};
    oracle_integrals exact = integrate_once(oracle3_polyhedron(8, cube, 2),
                                            (oracle_sites){3, at, (double[]){3, 3, 0}, false});
    ASSERT_NEAR(exact.masses[0], 8, 2e-15);
    ASSERT_NEAR(exact.masses[2], 0, 0);
    ASSERT_NEAR(exact.theta[1], 3, 1e-15);
    ASSERT_NEAR(exact.centroids[0], 13.0 / 48, 1e-16);
    oracle_integrals_release(&exact);
}
END_TEST

START_TEST(a_facet_on_a_jump_carries_the_mean)
{
    oracle3_prior *voxels =
        oracle3_voxels(1, 1, 2, (double[]){1, 5}, (double[]){-1, -1, -1, 1, 1, 1});
    oracle_integrals exact =
        integrate_once(voxels, (oracle_sites){.n = 2, .at = (double[]){0, 0, -1, 0, 0, 1}});
    ASSERT_NEAR(exact.masses[1], 20, 4e-15);
    ASSERT_NEAR(exact.centroids[5], 0.5, 1e-16);
    ASSERT_NEAR(exact.theta[1], 6, 1e-15);
    oracle_integrals_release(&exact);
}
END_TEST

/* rho = 1 + x on the cube, and the site (1, 0, 0): W = 16 - 16/3. */
START_TEST(a_linear_density)
{
    oracle3_prior *mesh = oracle3_mesh(cube, 6, kuhn, (double[]){0, 2, 0, 2, 0, 2, 0, 2});
    oracle_integrals exact =
        integrate_once(mesh, (oracle_sites){.n = 1, .at = (double[]){1, 0, 0}});
    ASSERT_NEAR(exact.mass, 8, 2e-15);
    ASSERT_NEAR(exact.centroids[0], 1.0 / 3, 1e-16);
    ASSERT_NEAR(exact.cost, 32.0 / 3, 2e-15);
    oracle_integrals_release(&exact);
}
END_TEST

START_TEST(flat_tetrahedra_have_no_mass)
{
    const int32_t tetrahedra[] = {0, 1, 2, 4, 0, 1, 6, 7, 0, 7, 7, 0};
    oracle_integrals exact =
        integrate_once(oracle3_tetrahedra(cube, 3, tetrahedra, (double[]){3, 1, 1}),
                       (oracle_sites){.n = 1, .at = cube});
    ASSERT_NEAR(exact.mass, 4, 1e-15);
    oracle_integrals_release(&exact);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, prisms_over_a_degenerate_diagram_of_the_paper);
    tcase_add_test(tests, neighbours_couple_across_a_flat_cell);
    tcase_add_test(tests, a_facet_on_a_jump_carries_the_mean);
    tcase_add_test(tests, a_linear_density);
    tcase_add_test(tests, flat_tetrahedra_have_no_mass);
}
