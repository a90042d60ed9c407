/* A Bregman proximal quasi-Newton method (proximal Newton: Lee, Sun and Saunders, 2014). Its point
 * for the step size tau in (0, 1] is the control u + s that minimises the model problem
 *
 *     alpha r.s + |Z' s|^2 / 2 + D_separable(s) + D_cost(s) / tau,
 *
 * where D is a Bregman distance. For tau = 1 that is the change of J, with a model in place of g.
 */
#ifndef OTR_SOLVER_PROXIMAL_PROXIMAL_H
#define OTR_SOLVER_PROXIMAL_PROXIMAL_H

#include "solver/search.h"

extern const otr_path otr_proximal_path;

/* Learns along the steps of the linearised problem, until it knows the last one well enough. */
otreg_status otr_model_learn_from_products(otreg_solver *solver, double tau);
/* Learns how the gradient has changed from the current iterate to the trial. */
otreg_status otr_model_learn_from_trial(otreg_solver *solver, const otr_search *search);

/* Solves that problem through its dual, with the search's length as tau: a path's `propose`. */
otreg_status otr_model_solve(otreg_solver *solver, otr_search *search, bool *found);
/* Puts the dual at rest, with the change of the masses that the current diagram predicts there. */
void otr_model_start_dual(otreg_solver *solver, double tau);

#endif
