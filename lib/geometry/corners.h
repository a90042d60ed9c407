/* The corners of the cells: one for each triangle. */
#ifndef OTR_GEOMETRY_CORNERS_H
#define OTR_GEOMETRY_CORNERS_H

#include "geometry/triangulation.h"

/* Computes corner[t] for each live triangle t, in local coordinates, within the frame's tolerance.
 * It also anchors each site in the triangle that lies to its right, so that sums round a cell start
 * at the same corner however the triangulation came about. */
void otr_find_corners(otr_triangulation *mesh, int32_t threads, otr_point *corner);

#endif
