/* Newton's methods, which search along a straight line. Each takes one step, unless it finds none.
 */
#ifndef OTR_SOLVER_NEWTON_NEWTON_H
#define OTR_SOLVER_NEWTON_NEWTON_H

#include "solver/search.h"

otreg_status otr_semismooth_newton_step(otreg_solver *solver, otr_search *search);
otreg_status otr_damped_newton_step(otreg_solver *solver, otr_search *search);

#endif
