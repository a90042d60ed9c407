/* Faces and cells too thin to be measured by their vertices.
 *
 * Each triangle of a face, and each cone over it, is a product of determinants of the half-spaces.
 * Those are found to 12 digits and no term is negative, so the sums have as many, or are exactly 0.
 */
#ifndef OTR_DIM3_CELLS_THIN_H
#define OTR_DIM3_CELLS_THIN_H

#include "dim3/cells/cell.h"

/* The coupling of otr3_cell_measure(), for a face towards a site. */
double otr3_thin_coupling(const otr3_cell *cell, double density, int32_t face);

/* Its moments, about vertex 0. */
otr3_moments otr3_thin_moments(const otr3_cell *cell, double density);

/* The terms of both, for the triangle of a face's own vertex, v, and the vertex after v. */
double otr3_thin_triangle(const otr3_cell *cell, double density, int32_t face, int32_t v);
double otr3_thin_cone(const otr3_cell *cell, double density, int32_t face, int32_t v);

/* The slack (row.h) of a face at a vertex, over a positive unit. */
double otr3_thin_slack(const otr3_cell *cell, int32_t face, int32_t v, double unit);

#endif
