/* A primal-dual interior-point method (Nocedal and Wright, Numerical Optimization, 19) for bounds,
 * penalties and separable g.
 *
 * Newton's method cannot see an empty cell, so one that has vanished too early comes back slowly.
 * A barrier keeps every mass positive, until it is plain that the optimum has it at 0. */
#ifndef OTR_SOLVER_INTERIOR_INTERIOR_H
#define OTR_SOLVER_INTERIOR_INTERIOR_H

#include "solver/search.h"

/* Takes one step, unless it finds none. The first may go to other weights, and raise J. */
otreg_status otr_interior_step(otreg_solver *solver, otr_search *search);
/* Also for NULL. */
void otr_interior_destroy(struct otr_interior *interior);

#endif
