/* Nested triangle meshes of a square. */
#ifndef EXAMPLES_FEM_MESH_H
#define EXAMPLES_FEM_MESH_H

#include <stdbool.h>
#include <stdint.h>

enum { MESH_MAX_LEVEL = 10 };

typedef struct mesh {
    double low, high; /* the square is [low, high]^2 */
    int32_t n_nodes, n_triangles;
    double *nodes;      /* x0, y0, x1, y1, ... */
    int32_t *triangles; /* three nodes each, counterclockwise */
    int32_t *parents;   /* of each node: the two that it came to lie midway between */
} mesh;

/* The square cut along both diagonals, each triangle then split in four `level` times. That gives
 * (2^level + 1)^2 + 4^level nodes, of which those of the level below come first. */
mesh mesh_create(int level, double low, double high);
bool mesh_on_boundary(const mesh *grid, int32_t node);
double mesh_triangle_area(const mesh *grid, int32_t triangle);
/* The integral of each node's hat function, in a new array. */
double *mesh_node_areas(const mesh *grid);
/* Extends a P1 function from the first n_coarse nodes, those of a lower level, to all. */
void mesh_prolong(const mesh *grid, int32_t n_coarse, double *values);
/* Its transpose: moves masses to those nodes. */
void mesh_restrict(const mesh *grid, int32_t n_coarse, double *masses);
void mesh_destroy(mesh *grid);

#endif
