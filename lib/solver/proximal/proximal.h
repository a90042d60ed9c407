/* A Bregman proximal quasi-Newton method (proximal Newton: Lee, Sun and Saunders, 2014). Its point
 * for the step size tau in (0, 1] is the control u + s that minimises the model problem
 *
 *     alpha r.s + |Z' s|^2 / 2 + D_cost(s) / tau,
 *
 * where D_cost is the cost's Bregman distance. For tau = 1 that is the change of J, with a model in
 * place of g.
 */
#ifndef OTR_SOLVER_PROXIMAL_PROXIMAL_H
#define OTR_SOLVER_PROXIMAL_PROXIMAL_H

#include "solver/search.h"

extern const otr_path otr_proximal_path;

#endif
