/* Leaps to diagrams in which all cells have mass. Newton's method cannot see empty cells, and wins
 * them back only a few at a time. Each leap is one trial, which is accepted if it lowers J. */
#ifndef OTR_SOLVER_LEAP_H
#define OTR_SOLVER_LEAP_H

#include "solver/search.h"

otreg_status otr_leap_to_voronoi(otreg_solver *solver, otr_search *search);

/* To masses within the bounds: those that the fees ask for, if the Hessian is a positive diagonal,
 * and else those nearest to the present ones. Classical transport finds their weights. */
otreg_status otr_leap_by_match(otreg_solver *solver, otr_search *search);

#endif
