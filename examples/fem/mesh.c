#include "fem/mesh.h"

#include "fem/memory.h"
#include "fem/sparse.h"

#include <stdlib.h>
#include <string.h>

static mesh allocate_mesh(double low, double high, int32_t n_nodes, int32_t n_triangles)
{
    return (mesh){.low = low,
                  .high = high,
                  .n_nodes = n_nodes,
                  .n_triangles = n_triangles,
                  .nodes = allocate(n_nodes, 2 * sizeof(double)),
                  .triangles = allocate(n_triangles, 3 * sizeof(int32_t)),
                  .parents = allocate(n_nodes, 2 * sizeof(int32_t))};
}

static mesh coarsest_mesh(double low, double high)
{
    const double middle = (low + high) / 2;
    const double nodes[] = {low, low, high, low, high, high, low, high, middle, middle};
    const int32_t triangles[] = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4};
    mesh grid = allocate_mesh(low, high, 5, 4);
    memcpy(grid.nodes, nodes, sizeof nodes);
    memcpy(grid.triangles, triangles, sizeof triangles);
    return grid;
}

/* One entry per edge, above the diagonal. */
static sparse find_edges(const mesh *grid)
{
    entries list = entries_create(3 * grid->n_triangles);
    for (int32_t t = 0; t < grid->n_triangles; t++) {
        for (int k = 0; k < 3; k++) {
            int32_t a = grid->triangles[3 * t + k], b = grid->triangles[3 * t + (k + 1) % 3];
            entries_add(&list, a < b ? a : b, a < b ? b : a, 1);
        }
    }
    return sparse_from_entries(grid->n_nodes, &list);
}

static int32_t midpoint(const sparse *edges, int32_t a, int32_t b)
{
    return edges->n + (a < b ? sparse_find(edges, a, b) : sparse_find(edges, b, a));
}

/* Midway between two nodes of the coarse mesh. */
static void place_node(mesh *fine, int32_t node, const mesh *coarse, int32_t a, int32_t b)
{
    for (int d = 0; d < 2; d++) {
        fine->nodes[2 * node + d] = (coarse->nodes[2 * a + d] + coarse->nodes[2 * b + d]) / 2;
    }
    fine->parents[2 * node] = a == b ? coarse->parents[2 * a] : a;
    fine->parents[2 * node + 1] = a == b ? coarse->parents[2 * a + 1] : b;
}

static mesh refine(const mesh *coarse)
{
    const int32_t n = coarse->n_nodes;
    sparse edges = find_edges(coarse);
    mesh fine =
        allocate_mesh(coarse->low, coarse->high, n + edges.row_start[n], 4 * coarse->n_triangles);
    for (int32_t a = 0; a < n; a++) {
        place_node(&fine, a, coarse, a, a);
        for (int32_t k = edges.row_start[a]; k < edges.row_start[a + 1]; k++) {
            place_node(&fine, n + k, coarse, a, edges.columns[k]);
        }
    }
    for (int32_t t = 0; t < coarse->n_triangles; t++) {
        const int32_t *corners = &coarse->triangles[3 * t];
        const int32_t a = corners[0], b = corners[1], c = corners[2];
        const int32_t ab = midpoint(&edges, a, b), bc = midpoint(&edges, b, c),
                      ca = midpoint(&edges, c, a);
        const int32_t children[] = {a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca};
        memcpy(&fine.triangles[12 * t], children, sizeof children);
    }
    sparse_destroy(&edges);
    return fine;
}

mesh mesh_create(int level, double low, double high)
{
    if (level < 0 || level > MESH_MAX_LEVEL) {
        die("the level is %d, not between 0 and %d", level, MESH_MAX_LEVEL);
    }
    mesh grid = coarsest_mesh(low, high);
    for (int k = 0; k < level; k++) {
        mesh fine = refine(&grid);
        mesh_destroy(&grid);
        grid = fine;
    }
    return grid;
}

bool mesh_on_boundary(const mesh *grid, int32_t node)
{
    const double x = grid->nodes[2 * node], y = grid->nodes[2 * node + 1];
    return x == grid->low || x == grid->high || y == grid->low || y == grid->high;
}

double mesh_triangle_area(const mesh *grid, int32_t triangle)
{
    const int32_t *corners = &grid->triangles[3 * triangle];
    const double *a = &grid->nodes[2 * corners[0]];
    const double *b = &grid->nodes[2 * corners[1]];
    const double *c = &grid->nodes[2 * corners[2]];
    return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
}

double *mesh_node_areas(const mesh *grid)
{
    double *areas = allocate(grid->n_nodes, sizeof *areas);
    for (int32_t k = 0; k < 3 * grid->n_triangles; k++) {
        areas[grid->triangles[k]] += mesh_triangle_area(grid, k / 3) / 3;
    }
    return areas;
}

void mesh_prolong(const mesh *grid, int32_t n_coarse, double *values)
{
    for (int32_t i = n_coarse; i < grid->n_nodes; i++) {
        values[i] = (values[grid->parents[2 * i]] + values[grid->parents[2 * i + 1]]) / 2;
    }
}

void mesh_restrict(const mesh *grid, int32_t n_coarse, double *masses)
{
    for (int32_t i = grid->n_nodes - 1; i >= n_coarse; i--) {
        masses[grid->parents[2 * i]] += masses[i] / 2;
        masses[grid->parents[2 * i + 1]] += masses[i] / 2;
    }
}

void mesh_destroy(mesh *grid)
{
    free(grid->nodes);
    free(grid->triangles);
    free(grid->parents);
    *grid = (mesh){0};
}
