/* What a solve says when it ends without converging. */
#ifndef OTR_SOLVER_ENDING_H
#define OTR_SOLVER_ENDING_H

#include "solver/search.h"

/* Measures the noise in r, at three calls of the objective, and tells whether it accounts for r. */
otreg_status otr_find_noise(otreg_solver *solver, bool *explains);

/* Finds the cause, at a few calls of the objective. Gives OTREG_STALLED, unless those fail. */
otreg_status otr_end_stalled(otreg_solver *solver, const otr_search *search);
otreg_status otr_end_at_limit(otreg_solver *solver);

#endif
