/* The transport map, and sites that move. */
#include "layouts.h"
#include "support/random.h"
#include "support/test.h"

#include <stdbool.h>
#include <stdlib.h>

enum { M = 5, MOST_SITES = M * M * M, LINES = 35, N_POINTS = LINES * LINES * LINES };

static const double octahedron[] = {1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1};

/* With short binary numbers throughout, doubles are exact here. */
static int32_t least_power(int32_t n, const double *sites, const double *weights,
                           const double *masses, const double *x)
{
    int32_t best = -1;
    double least = INFINITY;
    for (int32_t i = 0; i < n; i++) {
        const double way[] = {x[0] - sites[3 * i], x[1] - sites[3 * i + 1],
                              x[2] - sites[3 * i + 2]};
        double power = way[0] * way[0] + way[1] * way[1] + way[2] * way[2] - weights[i];
        if (masses[i] > 0 && power < least) {
            least = power;
            best = i;
        }
    }
    return best;
}

START_TEST(ties_go_to_the_lowest_index_and_the_boundary_is_inside)
{
    const site_layout layouts[] = {SITES_GRID, SITES_LATTICE, SITES_COSPHERICAL, SITES_OUTSIDE};
    uint64_t state = (uint64_t)_i;
    double sites[3 * MOST_SITES], weights[MOST_SITES], masses[MOST_SITES];
    static double points[3 * N_POINTS];
    static int32_t found[N_POINTS];
    int32_t n = lay_out_sites(layouts[_i % 4], M, &state, sites);
    lay_out_weights(_i / 4 % 2 ? WEIGHTS_BINARY : WEIGHTS_ZERO, n, sites, &state, weights);
    for (int32_t k = 0; k < 3 * N_POINTS; k++) {
        points[k] = random_integer(&state, 0, LINES - 1) / 16.0 - 17.0 / 16;
    }
    const bool is_cube = _i < 8;
    otreg_prior *prior;
    otreg_transport *transport;
    ASSERT_OK(otreg_prior_create_polyhedron(is_cube ? 8 : 6, is_cube ? cube_corners : octahedron, 1,
                                            &prior));
    ASSERT_OK(otreg_transport_create(prior, n, sites, &transport));
    ASSERT_OK(otreg_transport_set_threads(transport, 1 + _i % 3));
    ASSERT_OK(otreg_transport_set_weights(transport, weights));
    ASSERT_OK(otreg_transport_locate(transport, N_POINTS, points, found));
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    int32_t n_wrong = 0;
    for (int32_t k = 0; k < N_POINTS; k++) {
        const double *x = points + 3 * k;
        double norm = is_cube ? fmax(fmax(fabs(x[0]), fabs(x[1])), fabs(x[2]))
                              : fabs(x[0]) + fabs(x[1]) + fabs(x[2]);
        n_wrong += found[k] != (norm > 1 ? -1 : least_power(n, sites, weights, masses, x));
    }
    ck_assert_int_eq(n_wrong, 0);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}
END_TEST

START_TEST(one_ulp_decides)
{
    const double sites[] = {0.75, 0.1, 0.2, -0.25, 0.1, 0.2};
    const double points[] = {0.25, 0.3, 0.7, nextafter(0.25, 0), 0.3, 0.7, 0, nextafter(1, 2), 0,
                             1e60, 0,   0};
    int32_t found[4];
    otreg_prior *prior;
    otreg_transport *transport;
    ASSERT_OK(otreg_prior_create_polyhedron(8, cube_corners, 1, &prior));
    ASSERT_OK(otreg_transport_create(prior, 2, sites, &transport));
    ASSERT_OK(otreg_transport_locate(transport, 4, points, found));
    ck_assert(found[0] == 0 && found[1] == 1 && found[2] == -1 && found[3] == -1);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}
END_TEST

START_TEST(moved_sites_give_the_cells_of_a_new_transport)
{
    uint64_t state = (uint64_t)_i;
    double sites[3 * MOST_SITES], weights[MOST_SITES], moved[MOST_SITES], expected[MOST_SITES];
    int32_t n = lay_out_sites(_i ? SITES_GRID : SITES_RANDOM, M, &state, sites);
    lay_out_weights(WEIGHTS_SMOOTH, n, sites, &state, weights);
    otreg_prior *prior;
    otreg_transport *transport, *fresh;
    ASSERT_OK(otreg_prior_create_polyhedron(8, cube_corners, 1, &prior));
    ASSERT_OK(otreg_transport_create(prior, n, sites, &transport));
    ASSERT_OK(otreg_transport_set_weights(transport, weights));
    ASSERT_OK(otreg_transport_get_masses(transport, moved));
    for (int step = -4; step <= 0; step++) {
        for (int32_t k = 0; k < 3 * n; k++) {
            sites[k] += pow(10, step) * random_real(&state, -1, 1);
        }
        ASSERT_OK(otreg_transport_set_sites(transport, sites));
        ASSERT_OK(otreg_transport_get_masses(transport, moved));
        ASSERT_OK(otreg_transport_create(prior, n, sites, &fresh));
        ASSERT_OK(otreg_transport_set_weights(fresh, weights));
        ASSERT_OK(otreg_transport_get_masses(fresh, expected));
        for (int32_t i = 0; i < n; i++) {
            ASSERT_NEAR(moved[i], expected[i], 1e-11 * expected[i]);
        }
        otreg_transport_destroy(fresh);
    }
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, ties_go_to_the_lowest_index_and_the_boundary_is_inside, 0, 16);
    tcase_add_test(tests, one_ulp_decides);
    tcase_add_loop_test(tests, moved_sites_give_the_cells_of_a_new_transport, 0, 2);
}
