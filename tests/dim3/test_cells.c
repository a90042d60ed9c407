/* Cells in convex polyhedra, against the oracle. One transport runs through all kinds of weights.
 */
#include "layouts.h"
#include "oracle3/compare.h"
#include "support/random.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>

enum { M = 4, MOST_SITES = M * M * M, MOST_POINTS = 12 };

typedef struct shape {
    int32_t n_points;
    double points[3 * MOST_POINTS];
    double stretch[3], shift[3]; /* of the points and the sites alike */
} shape;

enum { CUBE, OCTAHEDRON, RANDOM_HULL, MAP, SLAB, SLANTED_SLIVER, TINY, HUGE_CUBE, N_SHAPES };

static shape make_shape(int kind, uint64_t *state)
{
    const double octahedron[] = {1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0};
    shape made = {.n_points = kind == OCTAHEDRON ? 7 : kind == RANDOM_HULL ? MOST_POINTS : 8};
    for (int k = 0; k < 3 * made.n_points; k++) {
        made.points[k] = kind == OCTAHEDRON    ? octahedron[k]
                         : kind == RANDOM_HULL ? random_real(state, -1, 1)
                                               : cube_corners[k];
    }
    for (int k = 0; k < 8 && (kind == SLAB || kind == SLANTED_SLIVER); k++) {
        double *at = made.points + 3 * k;
        at[2] = 1e-9 * at[2] + (kind == SLAB ? 0 : 0.3 * at[0] + 0.4 * at[1]);
    }
    for (int axis = 0; axis < 3; axis++) {
        made.stretch[axis] = kind == TINY ? 0x1p-100 : kind == HUGE_CUBE ? 0x1p100 : 1;
        made.shift[axis] = kind == MAP ? (double[]){5e5, 5.7e6, 300}[axis] : 0;
    }
    return made;
}

/* Returns how many are left once those that rounding has joined are dropped. */
static int32_t transform(const shape *by, int32_t n, double *points)
{
    int32_t kept = 0;
    for (int32_t i = 0; i < n; i++) {
        double *at = points + 3 * kept;
        for (int axis = 0; axis < 3; axis++) {
            at[axis] = points[3 * i + axis] * by->stretch[axis] + by->shift[axis];
        }
        const double *other = points;
        while (other[0] != at[0] || other[1] != at[1] || other[2] != at[2]) {
            other += 3;
        }
        kept += other == at;
    }
    return kept;
}

START_TEST(every_layout_matches_the_oracle)
{
    uint64_t state = (uint64_t)_i;
    shape domain = make_shape(_i / N_SITE_LAYOUTS, &state);
    double unit[3 * MOST_SITES], sites[3 * MOST_SITES], weights[MOST_SITES];
    int32_t n = lay_out_sites(_i % N_SITE_LAYOUTS, _i < N_SITE_LAYOUTS ? M : M - 1, &state, unit);
    n = transform(&domain, n, memcpy(sites, unit, sizeof sites));
    transform(&domain, domain.n_points, domain.points);
    otreg_prior *prior;
    otreg_transport *transport;
    ASSERT_OK(otreg_prior_create_polyhedron(domain.n_points, domain.points, 1.5, &prior));
    ASSERT_OK(otreg_transport_create(prior, n, sites, &transport));
    oracle3_prior *exact = oracle3_polyhedron(domain.n_points, domain.points, 1.5);
    for (int kind = 0; kind <= N_WEIGHT_LAYOUTS; kind++) {
        bool is_xi = kind == N_WEIGHT_LAYOUTS;
        lay_out_weights(is_xi ? WEIGHTS_BINARY : kind, n, unit, &state, weights);
        for (int32_t i = 0; i < n; i++) {
            weights[i] *= domain.stretch[0] * domain.stretch[0];
        }
        char label[64];
        snprintf(label, sizeof label, "shape %d, sites %d, weights %d", _i / N_SITE_LAYOUTS,
                 _i % N_SITE_LAYOUTS, kind);
        assert_matches_oracle3(transport, exact, (oracle_sites){n, sites, weights, is_xi}, 1e-11,
                               label);
    }
    oracle3_prior_destroy(exact);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}
END_TEST

START_TEST(the_least_cells_keep_their_digits)
{
    uint64_t state = 1;
    double sites[3 * MOST_SITES], masses[MOST_SITES], weights[MOST_SITES];
    int32_t n = lay_out_sites(_i ? SITES_ULPS_APART : SITES_TURNED_GRID, M, &state, sites);
    lay_out_weights(_i ? WEIGHTS_ZERO : WEIGHTS_CONE, n, sites, &state, weights);
    otreg_prior *prior;
    otreg_transport *transport;
    ASSERT_OK(otreg_prior_create_polyhedron(8, cube_corners, 1, &prior));
    ASSERT_OK(otreg_transport_create(prior, n, sites, &transport));
    ASSERT_OK(otreg_transport_set_weights(transport, weights));
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    oracle3_prior *cube = oracle3_polyhedron(8, cube_corners, 1);
    oracle_integrals exact = oracle3_integrate(cube, (oracle_sites){n, sites, weights, false});
    double least = 1;
    for (int32_t i = 0; i < n; i++) {
        ASSERT_NEAR(masses[i], exact.masses[i], 1e-10 * exact.masses[i]);
        least = exact.masses[i] > 0 ? fmin(least, exact.masses[i]) : least;
    }
    ck_assert_double_lt(least, 1e-14);
    oracle_integrals_release(&exact);
    oracle3_prior_destroy(cube);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_layout_matches_the_oracle, 0, N_SHAPES * N_SITE_LAYOUTS);
    tcase_add_loop_test(tests, the_least_cells_keep_their_digits, 0, 2);
}
