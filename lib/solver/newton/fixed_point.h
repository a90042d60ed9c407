/* The paper's fixed-point iteration, xi += tau r. */
#ifndef OTR_SOLVER_NEWTON_FIXED_POINT_H
#define OTR_SOLVER_NEWTON_FIXED_POINT_H

#include "solver/search.h"

otreg_status otr_fixed_point_step(otreg_solver *solver, otr_search *search);

#endif
