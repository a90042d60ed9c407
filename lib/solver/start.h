/* Weights at which the cells have mass. Newton's method refills only a few cells at a time. */
#ifndef OTR_SOLVER_START_H
#define OTR_SOLVER_START_H

#include "solver/solver.h"

/* The number of cells with more than the least mass that counts. */
double otr_count_cells(const otreg_solver *solver, const otr_iterate *iterate);

/* The part of the total mass by which the masses break their bounds. */
double otr_broken_part(const otreg_solver *solver, const otr_iterate *iterate);

/* Whether all cells have mass, and the bounds nearly hold. */
bool otr_is_interior_start(const otreg_solver *solver, const otr_iterate *iterate);

/* Moves the trial to the first of these with at least `n_cells` cells, if either has: the Voronoi
 * cells, and those of the sites scaled into the prior's box. */
otreg_status otr_find_nonempty_start(otreg_solver *solver, double n_cells, bool *found);

/* The same for an interior start, with a match as the last resort. */
otreg_status otr_find_interior_start(otreg_solver *solver, bool *found);

/* For a start that g has declined, and that the trial holds: evaluates the trial where all cells
 * have mass. Unless that is done, the transport keeps its weights. */
otreg_status otr_replace_start(otreg_solver *solver, bool *done);

#endif
