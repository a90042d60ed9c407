/* The planes of a cell's faces, and the points at which they meet. */
#ifndef OTR_DIM3_CELLS_VERTICES_H
#define OTR_DIM3_CELLS_VERTICES_H

#include "dim3/cells/cell.h"

/* Fills in the geometry of a cell that has vertices, and room for three more of them and of faces.
 * With `wide` it uses the processor's wide vectors, to the same bits. */
void otr3_place_vertices(otr3_cell *cell, bool wide);

/* Places the vertices from `first` on, given the planes. Returns a bound on their coordinates'
 * errors, which is infinite if one is only known to be within the frame's tolerance. */
double otr3_place_later_vertices(otr3_cell *cell, int32_t first, bool wide);

#endif
