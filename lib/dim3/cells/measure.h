/* The moments of a cell, and the couplings of its faces. */
#ifndef OTR_DIM3_CELLS_MEASURE_H
#define OTR_DIM3_CELLS_MEASURE_H

#include "dim3/cells/cell.h"

/* For a constant, positive density and a cell that has vertices. The mass is positive however thin
 * the cell. coupling[f] receives the mass of face f over the distance of its two sites: exactly 0
 * if it has no area or lies in a side of the domain, and else positive however small it is. */
otr3_moments otr3_cell_measure(const otr3_cell *cell, double density, double *coupling);

#endif
