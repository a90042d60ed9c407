/* The straight path xi + length * direction, with the strong Wolfe conditions. */
#ifndef OTR_SOLVER_NEWTON_LINE_SEARCH_H
#define OTR_SOLVER_NEWTON_LINE_SEARCH_H

#include "solver/search.h"

/* For the direction that the method has set. A `constant` above 0 is taken as the length,
 * without a test. */
void otr_line_begin(otreg_solver *solver, otr_search *search, double length, double constant);
otreg_status otr_line_propose(otreg_solver *solver, otr_search *search, bool *found);
otreg_status otr_line_review(otreg_solver *solver, otr_search *search);

#endif
