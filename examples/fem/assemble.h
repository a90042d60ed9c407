/* The matrices of P1 elements with zero boundary values. They have a row and a column for every
 * node, so that all vectors are plain nodal values. */
#ifndef EXAMPLES_FEM_ASSEMBLE_H
#define EXAMPLES_FEM_ASSEMBLE_H

#include "fem/mesh.h"
#include "fem/sparse.h"

/* K for -Laplace y + wind . grad y. On the boundary it is the identity. */
sparse assemble_stiffness(const mesh *grid, const double wind[2]);

/* M over the triangles whose centroid lies within box = x_min, y_min, x_max, y_max. On the
 * boundary it is zero. */
sparse assemble_mass(const mesh *grid, const double box[4]);

#endif
