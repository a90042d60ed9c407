/* A density given as a function, against integrals in closed form. */
#include "results.h"
#include "specimen.h"
#include "support/test.h"

#include <stdlib.h>

typedef struct formula {
    double (*at)(double x, double y);
    int n_calls;
    int32_t n_points;
} formula;

static int evaluate(int32_t n, const double *points, double *density, void *user)
{
    formula *given = user;
    given->n_calls++;
    given->n_points += n;
    for (int32_t k = 0; k < n; k++) {
        density[k] = given->at(points[2 * k], points[2 * k + 1]);
    }
    return 0;
}

/* It destroys the domain. */
static otreg_prior *sampled(otreg_prior *domain, formula *given, double spacing)
{
    otreg_prior *prior;
    ASSERT_OK(otreg_prior_create_function(domain, evaluate, given, spacing, &prior));
    otreg_prior_destroy(domain);
    return prior;
}

static otreg_prior *square(void)
{
    otreg_prior *prior;
    ASSERT_OK(otreg_prior_create_polygon(4, (double[]){-1, -1, 1, -1, 1, 1, -1, 1}, 7, &prior));
    return prior;
}

static double cubic(double x, double y)
{
    return 4 + x * x * x + x * y * y + y * y - x * x * y;
}

/* The sites (0, 0) and (1, 0) part the square at x = 1/2. Over y the density integrates to
 * 26/3 + 2/3 x + 2 x^3, and times y^2 to 46/15 + 2/5 x + 2/3 x^3. */
START_TEST(a_cubic_is_integrated_exactly)
{
    otreg_prior *prior = sampled(square(), &(formula){.at = cubic}, _i ? 0.3 : 10);
    otreg_transport *transport;
    ASSERT_OK(otreg_transport_create(prior, 2, (double[]){0, 0, 1, 0}, &transport));
    double masses[2], cost, product[2];
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    ASSERT_OK(otreg_transport_get_cost(transport, &cost));
    ASSERT_OK(otreg_transport_apply_theta(transport, (double[]){0, 1}, product));
    double right = 13.0 / 3 + 1.0 / 4 + 15.0 / 32;
    ASSERT_NEAR(masses[1], right, 1e-13);
    ASSERT_NEAR(masses[0], 52.0 / 3 - right, 1e-13);
    ASSERT_NEAR(product[0], 26.0 / 3 + 1.0 / 3 + 1.0 / 4, 1e-13);
    /* |x|^2 on the whole square, and 1 - 2 x more on the right. */
    double right_moment = 13.0 / 4 + 7.0 / 36 + 31.0 / 80;
    ASSERT_NEAR(cost, 52.0 / 9 + 92.0 / 15 + right - 2 * right_moment, 1e-13);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}
END_TEST

static double gaussian(double x, double y)
{
    return exp(-4 * (x * x + y * y));
}

/* The errors of the masses of many small squares, added up, over the total. */
static double gaussian_error(double spacing)
{
    enum { ROW = 100, N = ROW * ROW };
    static double sites[2 * N];
    for (int32_t i = 0; i < N; i++) {
        div_t place = div(i, ROW);
        sites[2 * i] = (2.0 * place.rem + 1) / ROW - 1;
        sites[2 * i + 1] = (2.0 * place.quot + 1) / ROW - 1;
    }
    cell_results results =
        results_of(sampled(square(), &(formula){.at = gaussian}, spacing), N, sites, 1);
    double error = 0;
    for (int32_t i = 0; i < N; i++) {
        double mass = M_PI / 16;
        for (int axis = 0; axis < 2; axis++) {
            double centre = 2 * sites[2 * i + axis];
            mass *= erf(centre + 2.0 / ROW) - erf(centre - 2.0 / ROW);
        }
        error += fabs(results.masses[i] - mass);
    }
    free(results.masses);
    free(results.product);
    return error / (M_PI / 4 * erf(2) * erf(2));
}

/* Half the spacing gives nearer a sixteenth than an eighth of the error. */
START_TEST(the_error_falls_as_the_fourth_power)
{
    double middle = gaussian_error(0.1);
    ck_assert_double_lt(middle, gaussian_error(0.2) / 12);
    ck_assert_double_lt(gaussian_error(0.05), middle / 12);
}
END_TEST

static double ramp(double x, double y)
{
    return 1 + x + 2 * y;
}

/* Any prior serves as a domain, and the mesh with this P1 density is the same prior. */
START_TEST(a_linear_function_equals_its_mesh)
{
    for (int seed = 0; seed < 30; seed++) {
        uint64_t state = (uint64_t)seed;
        prior_specimen mesh = random_prior(&state, MESH);
        site_specimen sites = random_sites(&state, 12);
        otreg_prior *function = sampled(create_prior(&mesh), &(formula){.at = ramp}, 1);
        for (int32_t k = 0; k < mesh.n_points; k++) {
            mesh.density[k] = ramp(mesh.points[2 * k], mesh.points[2 * k + 1]);
        }
        assert_same_results(results_of(function, sites.n, sites.at, 1),
                            results_of(create_prior(&mesh), sites.n, sites.at, 1), 1e-12);
    }
}
END_TEST

/* Each needle of this fan is 1 long, so 32 to 64 strips of two triangles cover it. */
START_TEST(needles_are_cut_across_only)
{
    enum { N = 100, N_SITES = 50 };
    double nodes[2 * (N + 2)] = {0}, values[N + 2] = {1};
    int32_t fan[3 * N];
    for (int32_t k = 0; k <= N; k++) {
        nodes[2 * k + 2] = 1 + 1e-3 * (k % 3 - 1);
        nodes[2 * k + 3] = 1e-3 * k;
        values[k + 1] = ramp(nodes[2 * k + 2], nodes[2 * k + 3]);
    }
    for (int32_t k = 0; k < N; k++) {
        memcpy(&fan[3 * k], (int32_t[]){0, k + 1, k + 2}, 3 * sizeof *fan);
    }
    otreg_prior *domain, *mesh;
    ASSERT_OK(otreg_prior_create_mesh(N + 2, nodes, N, fan, values, &domain));
    ASSERT_OK(otreg_prior_create_mesh(N + 2, nodes, N, fan, values, &mesh));
    formula given = {.at = ramp};
    double *sites = random_points(N_SITES, 0, 0.2);
    assert_same_results(results_of(sampled(domain, &given, 1.0 / 32), N_SITES, sites, 1),
                        results_of(mesh, N_SITES, sites, 1), 1e-12);
    ck_assert_int_le(given.n_points, 10 * 2 * 64 * N);
    free(sites);
}
END_TEST

static double ramp_on_the_map(double x, double y)
{
    return ramp(x - 5e6, y - 5e6);
}

/* The nodes of the fine triangles, and the points of the samples, are rounded to 1e-9. */
START_TEST(map_coordinates_cost_only_their_rounding)
{
    const double corners[] = {5e6, 5e6, 5e6 + 3.1, 5e6 + 0.7, 5e6 + 0.2, 5e6 + 2.3};
    double values[3];
    for (int k = 0; k < 3; k++) {
        values[k] = ramp_on_the_map(corners[2 * k], corners[2 * k + 1]);
    }
    otreg_prior *domain, *mesh;
    ASSERT_OK(otreg_prior_create_polygon(3, corners, 1, &domain));
    ASSERT_OK(otreg_prior_create_mesh(3, corners, 1, (int32_t[]){0, 1, 2}, values, &mesh));
    double *sites = random_points(30, 5e6, 5e6 + 3);
    otreg_prior *function = sampled(domain, &(formula){.at = ramp_on_the_map}, 0);
    assert_same_results(results_of(function, 30, sites, 1), results_of(mesh, 30, sites, 1), 1e-8);
    free(sites);
}
END_TEST

static double inside_the_ell(double x, double y)
{
    return x > 0 && y > 0 && fmax(x, y) < 2 && fmin(x, y) < 1 ? 1 : NAN;
}

START_TEST(it_is_called_in_batches_and_only_inside)
{
    otreg_prior *ell;
    ASSERT_OK(
        otreg_prior_create_polygon(6, (double[]){0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2}, 5, &ell));
    formula given = {.at = inside_the_ell};
    otreg_prior *prior = sampled(ell, &given, 0);
    double mass;
    ASSERT_OK(otreg_prior_get_mass(prior, &mass));
    ASSERT_NEAR(mass, 3, 1e-14);
    ck_assert_int_gt(given.n_points, 5000 * given.n_calls);
    otreg_prior_destroy(prior);
}
END_TEST

static double disc(double x, double y)
{
    return x * x + y * y < 0.5;
}

/* A cubic through a jump overshoots. */
START_TEST(a_jump_makes_no_mass_negative)
{
    enum { N = 3000 };
    double *sites = random_points(N, -1, 1);
    cell_results results = results_of(sampled(square(), &(formula){.at = disc}, 0.1), N, sites, 1);
    double total = 0;
    for (int32_t i = 0; i < N; i++) {
        ck_assert(results.masses[i] >= 0);
        ck_assert(results.masses[i] == 0 || hypot(sites[2 * i], sites[2 * i + 1]) < 0.9);
        total += results.masses[i];
    }
    ASSERT_NEAR(total, M_PI / 2, 0.01);
    free(results.masses);
    free(results.product);
    free(sites);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_cubic_is_integrated_exactly, 0, 2);
    tcase_add_test(tests, the_error_falls_as_the_fourth_power);
    tcase_add_test(tests, a_linear_function_equals_its_mesh);
    tcase_add_test(tests, needles_are_cut_across_only);
    tcase_add_test(tests, map_coordinates_cost_only_their_rounding);
    tcase_add_test(tests, it_is_called_in_batches_and_only_inside);
    tcase_add_test(tests, a_jump_makes_no_mass_negative);
}
