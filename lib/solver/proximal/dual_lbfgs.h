/* For a Hessian of high rank: L-BFGS on the dual of the proximal problem, with g itself in place
 * of a model, while tau grows to 1.
 *
 * A dual point is a control v with the gradient p there. It has the weights
 * centre + tau (-2 p / alpha - centre), and with their masses u the dual's gradient is u - v. So an
 * iteration costs one call of the objective, at u, and its line search only diagrams. Points are
 * combined linearly, which is exact for a quadratic g; where that shows to be wrong, it restarts.
 */
#ifndef OTR_SOLVER_PROXIMAL_DUAL_LBFGS_H
#define OTR_SOLVER_PROXIMAL_DUAL_LBFGS_H

#include "solver/search.h"

/* Iterates until J has fallen. */
otreg_status otr_dual_lbfgs_step(otreg_solver *solver, otr_search *search);
/* Also for NULL. */
void otr_dual_lbfgs_destroy(struct otr_dual_lbfgs *dual);

#endif
