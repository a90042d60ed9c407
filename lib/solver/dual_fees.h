/* Newton's step on the dual where the model has a separable part, and what it shares with the step
 * where it has none. */
#ifndef OTR_SOLVER_DUAL_FEES_H
#define OTR_SOLVER_DUAL_FEES_H

#include "solver/dual.h"

otreg_status otr_dual_find_step_with_fees(otr_dual *dual, const otr_laplacian *laplacian,
                                          bool *found);

/* Solves (I + gain K) step.c = Z' s - c, for a packed K. */
bool otr_dual_solve_for_c(otr_dual *dual, const double *packed, const double *s);
/* linear_s = s - gain L change */
void otr_dual_respond(otr_dual *dual, const otr_laplacian *laplacian, const double *change);
/* The share of step.c in the rise. */
double otr_dual_rise_in_c(const otr_dual *dual);

#endif
