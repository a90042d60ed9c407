/* The model method's point for the damping tau in (0, 1]: the control u + s that minimises
 *
 *     alpha r.s + |Z' s|^2 / 2 + the separable part's bend + (the cost's bend) / tau.
 *
 * For tau = 1 that is the change of J, with g replaced by its model. */
#ifndef OTR_SOLVER_MODEL_STEP_H
#define OTR_SOLVER_MODEL_STEP_H

#include "solver/search.h"

/* Learns along the steps of the linearised problem, until it knows the last one well enough. */
otreg_status otr_model_learn_from_products(otreg_solver *solver, double tau);
/* Learns how the gradient has changed from the current iterate to the trial. */
otreg_status otr_model_learn_from_trial(otreg_solver *solver, const otr_search *search);

/* Solves that problem through its dual, with the search's length as tau: a path's `propose`. */
otreg_status otr_model_solve(otreg_solver *solver, otr_search *search, bool *found);
/* Puts the dual at rest, with the change of the masses that the current diagram foresees there. */
void otr_model_start_dual(otreg_solver *solver, double tau);

#endif
