/* Densities given as functions. */
#include "layouts.h"
#include "oracle3/compare.h"
#include "specimens.h"
#include "support/test.h"

enum { M = 3, MOST_SITES = M * M * M };

static int linear(int32_t n, const double *x, double *density, void *user)
{
    (void)user;
    for (int32_t k = 0; k < n; k++, x += 3) {
        density[k] = 2 + x[0] + 0.5 * x[1] - 0.25 * x[2];
    }
    return 0;
}

static int cubic(int32_t n, const double *x, double *density, void *user)
{
    (void)user;
    for (int32_t k = 0; k < n; k++, x += 3) {
        density[k] = 9 + x[0] * x[1] * x[2] + x[0] * x[0] * x[0] + x[1] * x[1] * x[2];
    }
    return 0;
}

static int exponential(int32_t n, const double *x, double *density, void *user)
{
    (void)user;
    for (int32_t k = 0; k < n; k++, x += 3) {
        density[k] = exp(x[0] + 2 * x[1] - x[2]);
    }
    return 0;
}

static otreg_prior *on_cube(otreg_density_fn density, double spacing)
{
    otreg_prior *cube, *prior;
    ASSERT_OK(otreg_prior_create_polyhedron(8, cube_corners, 1, &cube));
    ASSERT_OK(otreg_prior_create_function(cube, density, NULL, spacing, &prior));
    otreg_prior_destroy(cube);
    return prior;
}

START_TEST(a_linear_function_matches_the_oracle_on_a_nonconvex_mesh)
{
    uint64_t state = (uint64_t)_i;
    grid_mesh mesh = grid_mesh_create(2);
    double values[27], sites[3 * MOST_SITES], weights[MOST_SITES];
    linear(27, mesh.nodes, values, NULL);
    otreg_prior *domain, *prior;
    ASSERT_OK(otreg_prior_create_mesh_3d(27, mesh.nodes, 18, mesh.tetrahedra, values, &domain));
    ASSERT_OK(otreg_prior_create_function(domain, linear, NULL, 0.9, &prior));
    oracle3_prior *exact = oracle3_mesh(mesh.nodes, 18, mesh.tetrahedra, values);
    int32_t n = lay_out_sites(_i, M, &state, sites);
    lay_out_weights(_i / 2 % N_WEIGHT_LAYOUTS, n, sites, &state, weights);
    otreg_transport *transport;
    ASSERT_OK(otreg_transport_create(prior, n, sites, &transport));
    assert_matches_oracle3(transport, exact, (oracle_sites){n, sites, weights, false}, 1e-11,
                           "linear");
    otreg_transport_destroy(transport);
    oracle3_prior_destroy(exact);
    otreg_prior_destroy(prior);
    otreg_prior_destroy(domain);
    grid_mesh_release(&mesh);
}
END_TEST

/* The two cells part at x = c. Over a square across it the cubic sums to 36 + 4 x^3, and times
 * y^2 + (z - 1)^2 to (20/3) (9 + x^3) - 8/9. */
START_TEST(a_cubic_is_integrated_exactly)
{
    const double c = 0.3, sites[] = {0, 0, 1, 2 * c, 0, 1};
    otreg_prior *prior = on_cube(cubic, 1.5);
    otreg_transport *transport;
    ASSERT_OK(otreg_transport_create(prior, 2, sites, &transport));
    double masses[2], cost, product[2];
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    ASSERT_OK(otreg_transport_get_cost(transport, &cost));
    ASSERT_OK(otreg_transport_apply_theta(transport, (double[]){0, 1}, product));
    double upper = 36 * (1 - c) + 1 - pow(c, 4), moment = 18 * (1 - c * c) + 0.8 * (1 - pow(c, 5));
    ASSERT_NEAR(masses[0], 72 - upper, 1e-12);
    ASSERT_NEAR(masses[1], upper, 1e-12);
    ASSERT_NEAR(product[0], (36 + 4 * c * c * c) / (2 * c), 1e-12);
    ASSERT_NEAR(cost, 24 + 120 - 16.0 / 9 + 4 * c * (c * upper - moment), 1e-11);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}
END_TEST

START_TEST(the_error_falls_as_the_fourth_power)
{
    double errors[2];
    for (int k = 0; k < 2; k++) {
        otreg_prior *prior = on_cube(exponential, sqrt(12) / (4 << k));
        ASSERT_OK(otreg_prior_get_mass(prior, &errors[k]));
        errors[k] = fabs(errors[k] / (4 * sinh(1) * sinh(2) * sinh(1)) - 1);
        otreg_prior_destroy(prior);
    }
    ck_assert_double_lt(errors[1], 1e-5);
    ck_assert_double_lt(errors[1], errors[0] / 12);
}
END_TEST

static int constant(int32_t n, const double *x, double *density, void *user)
{
    (void)x;
    for (int32_t k = 0; k < n; k++) {
        density[k] = *(double *)user;
    }
    return *(double *)user == 7 ? 7 : 0;
}

START_TEST(bad_functions_are_refused)
{
    otreg_prior *cube, *prior;
    ASSERT_OK(otreg_prior_create_polyhedron(8, cube_corners, 1, &cube));
    ASSERT_FAILS(otreg_prior_create_function(cube, constant, &(double){7}, 9, &prior),
                 OTREG_ERROR_CALLBACK, "returned 7");
    ASSERT_REFUSED(otreg_prior_create_function(cube, constant, &(double){-1}, 9, &prior),
                   "-1 at (");
    ASSERT_REFUSED(otreg_prior_create_function(cube, constant, &(double){INFINITY}, 9, &prior),
                   "inf");
    ASSERT_REFUSED(otreg_prior_create_function(cube, constant, &(double){0}, 9, &prior), "no mass");
    ASSERT_REFUSED(otreg_prior_create_function(cube, linear, NULL, 1e-4, &prior), "tetrahedra");
    ASSERT_REFUSED(otreg_prior_create_function(cube, linear, NULL, 1e-300, &prior), "spacing");
    ck_assert_ptr_null(prior);
    otreg_prior_destroy(cube);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_linear_function_matches_the_oracle_on_a_nonconvex_mesh, 0,
                        N_SITE_LAYOUTS);
    tcase_add_test(tests, a_cubic_is_integrated_exactly);
    tcase_add_test(tests, the_error_falls_as_the_fourth_power);
    tcase_add_test(tests, bad_functions_are_refused);
}
