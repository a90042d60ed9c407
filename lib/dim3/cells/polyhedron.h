/* A cell as callers see it: vertices that coincide are one, and each face has an area. */
#ifndef OTR_DIM3_CELLS_POLYHEDRON_H
#define OTR_DIM3_CELLS_POLYHEDRON_H

#include "diagram/polytopes.h"
#include "dim3/cells/cell.h"

/* For a cell that has vertices. A face in side k of the domain has the neighbour -1 - k if
 * `name_sides`, and else OTR_NO_NEIGHBOUR. */
void otr3_append_polyhedron(const otr3_cell *cell, bool name_sides, otr_polytopes *list);

#endif
