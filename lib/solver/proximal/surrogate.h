/* Steps that go to the minimum of J with g's surrogate in its place. The proximal method finds
 * that from approximate products alone, so a step costs one call of the objective. */
#ifndef OTR_SOLVER_PROXIMAL_SURROGATE_H
#define OTR_SOLVER_PROXIMAL_SURROGATE_H

#include "solver/search.h"

static inline bool otr_surrogate_is_trusted(const otreg_solver *solver)
{
    return solver->callbacks.approximation && !solver->approximation.has_failed;
}

/* If the approximation fails, the model is left with the true secants alone, tau is 0, and the step
 * may go back to where the first began. */
otreg_status otr_surrogate_step(otreg_solver *solver, otr_search *search);

#endif
