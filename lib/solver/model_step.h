/* The model method's point for the damping tau in (0, 1]: the control u + s that minimises
 *
 *     alpha r.s + |Z' s|^2 / 2 + the separable part's bend + (the cost's bend) / tau.
 *
 * For tau = 1 that is the change of J, with g replaced by its model. */
#ifndef OTR_SOLVER_MODEL_STEP_H
#define OTR_SOLVER_MODEL_STEP_H

#include "solver/search.h"

/* Solves that problem through its dual, which the caller has set up, by Newton's method. */
otreg_status otr_model_solve(otreg_solver *solver, otr_search *search, double accuracy,
                             bool *found);
/* Puts the dual at rest, with the change of the masses that the current diagram foresees there. */
void otr_model_start_dual(otreg_solver *solver, double tau);

#endif
