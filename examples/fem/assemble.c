#include "fem/assemble.h"

static void add_inner_entry(entries *list, const mesh *grid, int32_t i, int32_t j, double value)
{
    if (!mesh_on_boundary(grid, i) && !mesh_on_boundary(grid, j)) {
        entries_add(list, i, j, value);
    }
}

static void add_stiffness(entries *list, const mesh *grid, int32_t triangle, const double wind[2])
{
    const int32_t *corners = &grid->triangles[3 * triangle];
    const double area = mesh_triangle_area(grid, triangle);
    double slope[3][2]; /* the gradient of each hat function: the opposite edge, turned */
    for (int k = 0; k < 3; k++) {
        const double *from = &grid->nodes[2 * corners[(k + 1) % 3]];
        const double *to = &grid->nodes[2 * corners[(k + 2) % 3]];
        slope[k][0] = (from[1] - to[1]) / (2 * area);
        slope[k][1] = (to[0] - from[0]) / (2 * area);
    }
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            const double diffusion = slope[i][0] * slope[j][0] + slope[i][1] * slope[j][1];
            const double convection = (wind[0] * slope[j][0] + wind[1] * slope[j][1]) / 3;
            add_inner_entry(list, grid, corners[i], corners[j], area * (diffusion + convection));
        }
    }
}

sparse assemble_stiffness(const mesh *grid, const double wind[2])
{
    entries list = entries_create(9 * grid->n_triangles + grid->n_nodes);
    for (int32_t t = 0; t < grid->n_triangles; t++) {
        add_stiffness(&list, grid, t, wind);
    }
    for (int32_t i = 0; i < grid->n_nodes; i++) {
        entries_add(&list, i, i, mesh_on_boundary(grid, i) ? 1 : 0);
    }
    return sparse_from_entries(grid->n_nodes, &list);
}

static bool centroid_in_box(const mesh *grid, const int32_t corners[3], const double box[4])
{
    double x = 0, y = 0;
    for (int k = 0; k < 3; k++) {
        x += grid->nodes[2 * corners[k]] / 3;
        y += grid->nodes[2 * corners[k] + 1] / 3;
    }
    return box[0] < x && x < box[2] && box[1] < y && y < box[3];
}

sparse assemble_mass(const mesh *grid, const double box[4])
{
    entries list = entries_create(9 * grid->n_triangles);
    for (int32_t t = 0; t < grid->n_triangles; t++) {
        const int32_t *corners = &grid->triangles[3 * t];
        if (!centroid_in_box(grid, corners, box)) {
            continue;
        }
        const double area = mesh_triangle_area(grid, t);
        for (int i = 0; i < 3; i++) {
            for (int j = 0; j < 3; j++) {
                add_inner_entry(&list, grid, corners[i], corners[j], area / (i == j ? 6 : 12));
            }
        }
    }
    return sparse_from_entries(grid->n_nodes, &list);
}
