/* Cells, derivatives and weights whose values mathematics gives. */
#include "boxes.h"
#include "support/random.h"

#include <stdlib.h>

START_TEST(one_site_has_the_whole_domain)
{
    otreg_transport *transport = square_transport(1, (double[]){3, -4});
    double mass, cost, centroid[2], product;
    ASSERT_OK(otreg_transport_get_masses(transport, &mass));
    ASSERT_OK(otreg_transport_get_cost(transport, &cost));
    ASSERT_OK(otreg_transport_get_centroids(transport, centroid));
    ASSERT_OK(otreg_transport_apply_theta(transport, (double[]){7}, &product));
    ck_assert(mass == 4 && product == 0);
    ASSERT_NEAR(cost, 4 * 25 + 8.0 / 3, 1e-13);
    ASSERT_NEAR(hypot(centroid[0], centroid[1]), 0, 1e-15);
    otreg_transport_destroy(transport);
}
END_TEST

/* The edge between the first two runs through two corners, and the third cell is one side. */
START_TEST(a_cell_lists_its_vertices_and_what_lies_beyond)
{
    otreg_transport *transport = square_transport(3, (double[]){0.5, -0.5, -0.5, 0.5, 1.5, -0.5});
    const double expected[3][3] = {{-1, -1, -1}, {1, -1, -2}, {1, 1, 1}};
    int32_t n;
    const double *vertices;
    const int32_t *neighbours;
    ASSERT_OK(otreg_transport_get_cell(transport, 0, &n, &vertices, &neighbours));
    ck_assert_int_eq(n, 3);
    int32_t first = (neighbours[1] == -1) + 2 * (neighbours[2] == -1);
    for (int32_t k = 0; k < 3; k++) {
        int32_t at = (first + k) % 3;
        ck_assert(vertices[2 * at] == expected[k][0] && vertices[2 * at + 1] == expected[k][1]);
        ck_assert(neighbours[at] == expected[k][2]);
    }
    ASSERT_OK(otreg_transport_get_cell(transport, 2, &n, &vertices, &neighbours));
    ck_assert_int_eq(n, 0);
    otreg_transport_destroy(transport);
}
END_TEST

/* The corners of a regular polygon round the origin, and then the origin. */
static double *regular_polygon(int32_t n)
{
    double *points = test_allocate(2 * (size_t)n + 2, sizeof *points);
    for (int32_t k = 0; k < n; k++) {
        points[2 * k] = cos(2 * M_PI * k / n);
        points[2 * k + 1] = sin(2 * M_PI * k / n);
    }
    return points;
}

START_TEST(a_cell_with_100000_neighbours)
{
    enum { N = 100000 };
    double *sites = regular_polygon(N), *masses = test_allocate(N + 1, sizeof *masses);
    otreg_transport *transport = square_transport(N + 1, sites);
    const int32_t *row_start, *columns;
    const double *values;
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    ASSERT_OK(otreg_transport_get_theta(transport, &row_start, &columns, &values));
    ASSERT_NEAR(masses[N], N * tan(M_PI / N) / 4, 1e-12);
    ck_assert_int_eq(row_start[N + 1] - row_start[N], N + 1);
    ck_assert_int_eq(columns[row_start[N] + N / 2], N / 2);
    ASSERT_NEAR(values[row_start[N] + N], -N * tan(M_PI / N), 1e-11);
    otreg_transport_destroy(transport);
    free(sites);
    free(masses);
}
END_TEST

/* Each site sits on a corner of the domain, and has a kite of it. */
START_TEST(a_domain_with_10000_edges)
{
    enum { N = 10000 };
    double *corners = regular_polygon(N), *masses = test_allocate(N, sizeof *masses);
    otreg_transport *transport = polygon_transport(N, corners, N, corners);
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    for (int32_t i = 0; i < N; i++) {
        ASSERT_NEAR(masses[i], sin(2 * M_PI / N) / 2, 1e-12);
    }
    otreg_transport_destroy(transport);
    free(corners);
    free(masses);
}
END_TEST

enum { CLOUD = 300 };

static void masses_at(otreg_transport *transport, const double *xi, const double *direction,
                      double step, double *masses)
{
    double moved[CLOUD];
    for (int32_t i = 0; i < CLOUD; i++) {
        moved[i] = xi[i] + step * direction[i];
    }
    ASSERT_OK(otreg_transport_set_xi(transport, moved));
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
}

START_TEST(theta_is_the_derivative_of_the_masses)
{
    double sites[2 * CLOUD], xi[CLOUD], direction[CLOUD], product[CLOUD], ahead[CLOUD],
        behind[CLOUD];
    uint64_t seed = (uint64_t)_i;
    for (int32_t i = 0; i < CLOUD; i++) {
        double x = sites[2 * i] = random_real(&seed, -1.1, 1.1);
        double y = sites[2 * i + 1] = random_real(&seed, -1.1, 1.1);
        xi[i] = (x * x + y * y) / 2 + random_real(&seed, 0, 0.01 * _i);
        direction[i] = random_real(&seed, -1, 1);
    }
    otreg_transport *transport = square_transport(CLOUD, sites);
    const double step = 1e-8;
    masses_at(transport, xi, direction, step, ahead);
    masses_at(transport, xi, direction, -step, behind);
    ASSERT_OK(otreg_transport_set_xi(transport, xi));
    ASSERT_OK(otreg_transport_apply_theta(transport, direction, product));
    for (int32_t i = 0; i < CLOUD; i++) {
        ASSERT_NEAR(product[i], (ahead[i] - behind[i]) / (2 * step), 1e-6 * (1 + fabs(product[i])));
    }
    otreg_transport_destroy(transport);
}
END_TEST

/* |a|^2 = 2^54 + 2^28 + 1 is no double, but psi is one. */
START_TEST(weights_convert_with_one_rounding)
{
    otreg_transport *transport = square_transport(2, (double[]){3, 4, 0x1p27 + 1, 0});
    double values[2];
    ASSERT_OK(otreg_transport_get_xi(transport, values));
    ck_assert(values[0] == 12.5);
    ASSERT_OK(otreg_transport_set_xi(transport, (double[]){0.1, 0x1p53 + 0x1p27}));
    ASSERT_OK(otreg_transport_get_xi(transport, values));
    ck_assert(values[0] == 0.1);
    ASSERT_OK(otreg_transport_get_weights(transport, values));
    ck_assert(values[0] == 25 - 0.2 && values[1] == 1);
    otreg_transport_destroy(transport);
}
END_TEST

START_TEST(refused_weights_change_nothing)
{
    otreg_transport *transport = square_transport(2, (double[]){-1, 0, 1, 0});
    double masses[2];
    ASSERT_OK(otreg_transport_set_weights(transport, (double[]){2, 0}));
    ASSERT_REFUSED(otreg_transport_set_weights(transport, (double[]){0, NAN}), "psi[1]");
    ASSERT_REFUSED(otreg_transport_set_xi(transport, (double[]){1e301, 0}), "xi[0]");
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    ck_assert(masses[0] == 3 && masses[1] == 1);
    otreg_transport_destroy(transport);
}
END_TEST

START_TEST(a_theta_beyond_the_doubles_is_refused)
{
    otreg_transport *transport = square_transport(2, (double[]){0, 0, 0x1p-1074, 0});
    double masses[2];
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    ck_assert(masses[0] == 2 && masses[1] == 2);
    ASSERT_REFUSED(otreg_transport_apply_theta(transport, (double[]){0, 1}, masses), "overflows");
    otreg_transport_destroy(transport);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, one_site_has_the_whole_domain);
    tcase_add_test(tests, a_cell_lists_its_vertices_and_what_lies_beyond);
    tcase_add_test(tests, a_cell_with_100000_neighbours);
    tcase_add_test(tests, a_domain_with_10000_edges);
    tcase_add_loop_test(tests, theta_is_the_derivative_of_the_masses, 0, 3);
    tcase_add_test(tests, weights_convert_with_one_rounding);
    tcase_add_test(tests, refused_weights_change_nothing);
    tcase_add_test(tests, a_theta_beyond_the_doubles_is_refused);
}
