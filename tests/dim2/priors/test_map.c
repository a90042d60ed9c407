/* The transport map, against the powers in exact rationals. */
#include "oracle/polygons.h"
#include "results.h"
#include "specimen.h"
#include "support/random.h"
#include "support/test.h"

#include <stdlib.h>

enum { SIDE = 2 * GRID + 3, N_POINTS = SIDE * SIDE };

/* Halves in and round the priors: many lie on edges and corners. Some are an ulp off. */
static void list_points(uint64_t *state, double *points)
{
    for (int32_t k = 0; k < 2 * N_POINTS; k++) {
        double x = ((k % 2 ? k / 2 / SIDE : k / 2 % SIDE) - 1) / 2.0;
        points[k] = random_integer(state, 0, 7) ? x : nextafter(x, random_integer(state, -9, 9));
    }
}

/* A cell holds points only if it has an area in the hull, which the oracle tells by its mass. */
START_TEST(ties_go_to_the_lowest_cell_with_an_area)
{
    int n_outside = 0;
    for (int seed = 0; seed < 24; seed++) {
        uint64_t state = (uint64_t)seed;
        prior_specimen prior = random_prior(&state, CONVEX);
        site_specimen sites = random_sites(&state, 20);
        if (_i) {
            draw_weights(&state, &sites);
        }
        otreg_transport *transport = create_transport(&prior, &sites);
        ASSERT_OK((sites.weights_are_xi ? otreg_transport_set_xi
                                        : otreg_transport_set_weights)(transport, sites.weights));
        oracle_prior *oracle = create_oracle(&prior);
        oracle_integrals exact = oracle_integrate(oracle, sites_for_oracle(&sites));
        bool has_area[MAX_SITES];
        for (int32_t i = 0; i < sites.n; i++) {
            has_area[i] = exact.masses[i] > 0;
        }
        double points[2 * N_POINTS];
        int32_t found[N_POINTS];
        list_points(&state, points);
        ASSERT_OK(otreg_transport_locate(transport, N_POINTS, points, found));
        for (int32_t k = 0; k < N_POINTS; k++) {
            bool inside = oracle_hull_holds(prior.n_points, prior.points, &points[2 * k]);
            int32_t expected =
                inside ? oracle_nearest(sites_for_oracle(&sites), has_area, &points[2 * k]) : -1;
            ck_assert_msg(found[k] == expected, "seed %d, point %d: %d, not %d", seed, k, found[k],
                          expected);
            n_outside += !inside;
        }
        oracle_integrals_release(&exact);
        oracle_prior_destroy(oracle);
        otreg_transport_destroy(transport);
    }
    ck_assert(n_outside > 4 * N_POINTS && n_outside < 20 * N_POINTS);
}
END_TEST

static otreg_transport *create_in_square(int32_t n, const double *sites)
{
    otreg_prior *prior;
    otreg_transport *transport;
    ASSERT_OK(
        otreg_prior_create_polygon(4, (double[]){-70, -70, 70, -70, 70, 70, -70, 70}, 1, &prior));
    ASSERT_OK(otreg_transport_create(prior, n, sites, &transport));
    otreg_prior_destroy(prior);
    return transport;
}

/* The 36 whole points at distance 65 all tie at the centre, in any order of the sites. */
START_TEST(many_cells_tie_at_a_centre)
{
    double circle[2 * 72];
    int32_t n = 0, found;
    for (int k = 0; k < 131 * 131; k++) {
        int x = k % 131 - 65, y = k / 131 - 65;
        if (x * x + y * y == 65 * 65) {
            circle[2 * n] = circle[2 * n + 72] = x;
            circle[2 * n + 1] = circle[2 * n + 73] = y;
            n++;
        }
    }
    ck_assert_int_eq(n, 36);
    for (int32_t first = 0; first < n; first++) {
        otreg_transport *transport = create_in_square(n, &circle[2 * first]);
        ASSERT_OK(otreg_transport_locate(transport, 1, (double[]){0, 0}, &found));
        ck_assert_int_eq(found, 0);
        otreg_transport_destroy(transport);
    }
}
END_TEST

/* On threads, among scattered sites or with one cell that borders on all others. */
START_TEST(many_points_go_to_their_nearest_sites)
{
    enum { N_SITES = 300, N = 20000 };
    double *sites = random_points(N_SITES, -70, 70), *points = random_points(N, -75, 75);
    for (int32_t i = 0; _i && i < N_SITES; i++) {
        sites[2 * i] = i ? 69 * cos(i * 2 * M_PI / (N_SITES - 1)) : 0;
        sites[2 * i + 1] = i ? 69 * sin(i * 2 * M_PI / (N_SITES - 1)) : 0;
    }
    int32_t *found = test_allocate(N, sizeof *found);
    otreg_transport *transport = create_in_square(N_SITES, sites);
    ASSERT_OK(otreg_transport_set_threads(transport, 3));
    ASSERT_OK(otreg_transport_locate(transport, N, points, found));
    for (int32_t k = 0; k < N; k++) {
        int32_t nearest = -1;
        double least = INFINITY, x = points[2 * k], y = points[2 * k + 1];
        for (int32_t i = 0; i < N_SITES && fabs(x) <= 70 && fabs(y) <= 70; i++) {
            double dx = x - sites[2 * i], dy = y - sites[2 * i + 1];
            nearest = dx * dx + dy * dy < least ? i : nearest;
            least = fmin(least, dx * dx + dy * dy);
        }
        ck_assert_int_eq(found[k], nearest);
    }
    otreg_transport_destroy(transport);
    free(sites);
    free(points);
    free(found);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, ties_go_to_the_lowest_cell_with_an_area, 0, 2);
    tcase_add_test(tests, many_cells_tie_at_a_centre);
    tcase_add_loop_test(tests, many_points_go_to_their_nearest_sites, 0, 2);
}
