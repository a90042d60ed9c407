/* Cells and their pieces, as they are lent out. */
#include "oracle/polygons.h"
#include "specimen.h"
#include "support/random.h"
#include "support/test.h"

static double area_of(int32_t n, const double *vertices)
{
    double twice = 0, x = vertices[0], y = vertices[1];
    for (int32_t k = 1; k + 1 < n; k++) {
        const double *a = &vertices[2 * k], *b = a + 2;
        twice += (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
    }
    return twice / 2;
}

/* Sites on a circle miss their common corner by rounding. */
START_TEST(cells_round_a_centre_are_convex)
{
    const double square[] = {0, 0, 1, 0, 1, 1, 0, 1};
    otreg_prior *prior, *cell;
    ASSERT_OK(otreg_prior_create_polygon(4, square, 1, &prior));
    for (int32_t n = 4; n <= MAX_SITES; n++) {
        double sites[2 * MAX_SITES], masses[MAX_SITES], area;
        for (int32_t i = 0; i < n; i++) {
            sites[2 * i] = 0.5 + 0.3 * cos(i * 2 * M_PI / n);
            sites[2 * i + 1] = 0.5 + 0.3 * sin(i * 2 * M_PI / n);
        }
        otreg_transport *transport;
        ASSERT_OK(otreg_transport_create(prior, n, sites, &transport));
        ASSERT_OK(otreg_transport_get_masses(transport, masses));
        for (int32_t i = 0; i < n; i++) {
            int32_t n_vertices, n_adjacent = 0;
            const double *vertices;
            const int32_t *across;
            ASSERT_OK(otreg_transport_get_cell(transport, i, &n_vertices, &vertices, &across));
            ck_assert(oracle_is_strictly_convex(n_vertices, vertices));
            ASSERT_OK(otreg_prior_create_polygon(n_vertices, vertices, 1, &cell));
            ASSERT_OK(otreg_prior_get_mass(cell, &area));
            ASSERT_NEAR(area, n == 4 ? 0.25 : masses[i], 1e-14);
            otreg_prior_destroy(cell);
            for (int32_t k = 0; k < n_vertices; k++) {
                n_adjacent += across[k] == (i + 1) % n || across[k] == (i + n - 1) % n;
            }
            ck_assert_int_eq(n_adjacent, 2);
        }
        otreg_transport_destroy(transport);
    }
    otreg_prior_destroy(prior);
}
END_TEST

/* The middle cell is 1e-30 wide, or that in both directions. */
START_TEST(a_cell_thinner_than_an_ulp_has_an_area)
{
    const double square[] = {1, 1, 3, 1, 3, 3, 1, 3}, sites[] = {2, 2, 1, 2, 3, 2, 2, 1, 2, 3};
    const double weights[] = {1e-30, 1, 1, 1, 1};
    otreg_prior *prior;
    otreg_transport *transport;
    ASSERT_OK(otreg_prior_create_polygon(4, square, 1, &prior));
    ASSERT_OK(otreg_transport_create(prior, _i ? 5 : 3, sites, &transport));
    ASSERT_OK(otreg_transport_set_weights(transport, weights));
    int32_t n_vertices;
    const double *vertices;
    const int32_t *across;
    ASSERT_OK(otreg_transport_get_cell(transport, 0, &n_vertices, &vertices, &across));
    ck_assert(oracle_is_strictly_convex(n_vertices, vertices));
    for (int32_t k = 0; k < n_vertices; k++) {
        ASSERT_NEAR(vertices[2 * k], 2, 1e-15);
        ASSERT_NEAR(vertices[2 * k + 1], 2, _i ? 1e-15 : 1);
    }
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}
END_TEST

/* With the density 1, the pieces must have the cell's mass and centroid. */
static void check_pieces(otreg_transport *transport, int32_t site, const oracle_integrals *exact,
                         double rounding)
{
    int32_t n_pieces, n_vertices;
    const int32_t *start, *across;
    const double *vertices, *centroid = &exact->centroids[2 * site];
    ASSERT_OK(otreg_transport_get_cell(transport, site, &n_vertices, &vertices, &across));
    ck_assert(n_vertices == 0 ? exact->masses[site] == 0
                              : oracle_is_strictly_convex(n_vertices, vertices));
    ASSERT_OK(otreg_transport_get_cell_pieces(transport, site, &n_pieces, &start, &vertices));
    ck_assert_int_eq(n_pieces > 0, exact->masses[site] > 0);
    double area = 0, moment[2] = {0, 0};
    for (int32_t piece = 0; piece < n_pieces; piece++) {
        const double *apex = &vertices[2 * start[piece]];
        ck_assert(oracle_is_strictly_convex(start[piece + 1] - start[piece], apex));
        for (const double *b = apex + 2; b + 2 < &vertices[2 * start[piece + 1]]; b += 2) {
            double part = area_of(3, (double[]){apex[0], apex[1], b[0], b[1], b[2], b[3]});
            area += part;
            for (int axis = 0; axis < 2; axis++) {
                moment[axis] += part * ((apex[axis] + b[axis] + b[2 + axis]) / 3 - centroid[axis]);
            }
        }
    }
    ASSERT_NEAR(area, exact->masses[site], rounding * exact->diameter);
    ASSERT_NEAR(hypot(moment[0], moment[1]), 0, rounding * exact->diameter * exact->diameter);
}

static void move_points(int32_t n, double *points, double offset, double scale)
{
    for (int32_t k = 0; k < 2 * n; k++) {
        points[k] = offset + scale * points[k];
    }
}

/* On whole numbers, on decimals that miss each tie by an ulp, and on a map. */
START_TEST(pieces_tile_the_cell_within_the_domain)
{
    for (int seed = 0; seed < 45; seed++) {
        uint64_t state = (uint64_t)seed;
        const double offset = (double[]){0, -0.3, 5e6}[seed % 3], scale = seed % 3 ? 0.1 : 1;
        prior_specimen prior = random_prior(&state, _i);
        site_specimen sites = random_sites(&state, 10);
        for (int32_t k = 0; k < MAX_POINTS; k++) {
            prior.density[k] = 1;
        }
        move_points(prior.n_points, prior.points, offset, scale);
        move_points(sites.n, sites.at, offset, scale);
        otreg_transport *transport = create_transport(&prior, &sites);
        oracle_prior *oracle = create_oracle(&prior);
        oracle_integrals exact = oracle_integrate(oracle, sites_for_oracle(&sites));
        for (int32_t i = 0; i < sites.n; i++) {
            check_pieces(transport, i, &exact, 1e-13 + 2e-15 * fabs(offset));
        }
        oracle_integrals_release(&exact);
        oracle_prior_destroy(oracle);
        otreg_transport_destroy(transport);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, cells_round_a_centre_are_convex);
    tcase_add_loop_test(tests, a_cell_thinner_than_an_ulp_has_an_area, 0, 2);
    tcase_add_loop_test(tests, pieces_tile_the_cell_within_the_domain, 0, N_KINDS);
}
