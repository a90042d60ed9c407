/* Cells as polyhedra, and the convex hulls that they divide. */
#include "layouts.h"
#include "support/random.h"
#include "support/test.h"

#include <stdbool.h>
#include <stdlib.h>

enum { M = 4, MOST_SITES = M * M * M };

typedef struct polyhedron {
    int32_t n_vertices, n_faces;
    const double *vertices;
    const int32_t *face_start, *corners, *neighbours;
} polyhedron;

static polyhedron polyhedron_of(otreg_transport *transport, int32_t site)
{
    polyhedron cell;
    ASSERT_OK(otreg_transport_get_polyhedron(transport, site, &cell.n_vertices, &cell.vertices,
                                             &cell.n_faces, &cell.face_start, &cell.corners,
                                             &cell.neighbours));
    return cell;
}

static double volume_of(polyhedron cell)
{
    double sum = 0;
    for (int32_t face = 0; face < cell.n_faces; face++) {
        const double *a = cell.vertices + 3 * cell.corners[cell.face_start[face]];
        for (int32_t k = cell.face_start[face] + 2; k < cell.face_start[face + 1]; k++) {
            const double *b = cell.vertices + 3 * cell.corners[k - 1];
            const double *c = cell.vertices + 3 * cell.corners[k];
            sum += a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) +
                   a[2] * (b[0] * c[1] - b[1] * c[0]);
        }
    }
    return sum / 6;
}

static otreg_transport *create(int32_t n_points, const double *points, int32_t n,
                               const double *sites)
{
    otreg_prior *prior;
    otreg_transport *transport;
    ASSERT_OK(otreg_prior_create_polyhedron(n_points, points, 1, &prior));
    ASSERT_OK(otreg_transport_create(prior, n, sites, &transport));
    otreg_prior_destroy(prior);
    return transport;
}

static void assert_faces_are_in_theta(otreg_transport *transport, int32_t site, polyhedron cell)
{
    const int32_t *row_start, *columns;
    const double *values;
    ASSERT_OK(otreg_transport_get_theta(transport, &row_start, &columns, &values));
    int32_t n_inner = 0, n_found = 0;
    for (int32_t face = 0; face < cell.n_faces; face++) {
        n_inner += cell.neighbours[face] >= 0;
        for (int32_t k = row_start[site]; k < row_start[site + 1]; k++) {
            n_found += columns[k] == cell.neighbours[face];
        }
    }
    ck_assert(n_found == n_inner && n_inner == row_start[site + 1] - row_start[site] - 1);
}

START_TEST(a_polyhedron_is_closed_and_has_the_cells_mass_and_facets)
{
    uint64_t state = (uint64_t)_i;
    double sites[3 * MOST_SITES], weights[MOST_SITES], masses[MOST_SITES];
    int32_t n = lay_out_sites(_i, M, &state, sites);
    otreg_transport *transport = create(8, cube_corners, n, sites);
    for (int kind = 0; kind < N_WEIGHT_LAYOUTS; kind++) {
        lay_out_weights(kind, n, sites, &state, weights);
        ASSERT_OK(otreg_transport_set_weights(transport, weights));
        ASSERT_OK(otreg_transport_get_masses(transport, masses));
        for (int32_t i = 0; i < n; i++) {
            polyhedron cell = polyhedron_of(transport, i);
            int32_t n_edges = cell.face_start[cell.n_faces] / 2;
            ck_assert_int_eq(cell.n_vertices - n_edges + cell.n_faces, masses[i] > 0 ? 2 : 0);
            ASSERT_NEAR(volume_of(cell), masses[i], 1e-12);
            assert_faces_are_in_theta(transport, i, cell);
        }
    }
    otreg_transport_destroy(transport);
}
END_TEST

START_TEST(the_cells_of_a_grid_are_boxes)
{
    uint64_t state = 0;
    double sites[3 * MOST_SITES];
    int32_t n = lay_out_sites(_i ? SITES_THIRDS : SITES_GRID, M, &state, sites);
    otreg_transport *transport = create(8, cube_corners, n, sites);
    for (int32_t i = 0; i < n; i++) {
        polyhedron cell = polyhedron_of(transport, i);
        ck_assert(cell.n_vertices == 8 && cell.n_faces == 6 && cell.face_start[6] == 24);
    }
    otreg_transport_destroy(transport);
}
END_TEST

/* Two pyramids over a regular polygon, among points within them. A cell thus has many faces. */
START_TEST(one_site_owns_the_whole_hull)
{
    enum { SIDES = 500, INNER = 300, N = SIDES + 2 + INNER };
    uint64_t state = 3;
    double points[3 * N] = {0, 0, 1, 0, 0, -2}, mass;
    for (int k = 2; k < N; k++) {
        double radius = k < SIDES + 2 ? 1 : random_real(&state, 0, 0.5);
        points[3 * k] = radius * cos(2 * M_PI * k / SIDES);
        points[3 * k + 1] = radius * sin(2 * M_PI * k / SIDES);
        points[3 * k + 2] = k < SIDES + 2 ? 0 : random_real(&state, -0.4, 0.4);
    }
    otreg_transport *transport = create(N, points, 1, (double[]){5, 5, 5});
    polyhedron cell = polyhedron_of(transport, 0);
    ck_assert(cell.n_vertices == SIDES + 2 && cell.n_faces == 2 * SIDES);
    ASSERT_OK(otreg_transport_get_masses(transport, &mass));
    ASSERT_NEAR(mass, SIDES * sin(2 * M_PI / SIDES) / 2, 1e-12);
    otreg_transport_destroy(transport);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_polyhedron_is_closed_and_has_the_cells_mass_and_facets, 0,
                        N_SITE_LAYOUTS);
    tcase_add_loop_test(tests, the_cells_of_a_grid_are_boxes, 0, 2);
    tcase_add_test(tests, one_site_owns_the_whole_hull);
}
