/* The corners of the cells: one for each triangle. */
#ifndef OTR_DIM2_CELLS_CORNERS_H
#define OTR_DIM2_CELLS_CORNERS_H

#include "dim2/triangulation/triangulation.h"

/* Computes corner[t] for each live triangle t, in local coordinates, within the frame's tolerance.
 * It also anchors each site in the triangle that lies to its right, so that sums round a cell start
 * at the same corner however the triangulation came about. */
void otr_find_corners(otr_triangulation *mesh, int32_t threads, otr_point *corner);

#endif
