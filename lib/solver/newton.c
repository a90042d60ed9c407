/* The paper's semismooth Newton method: (I + H L / alpha) delta = r, and xi += tau delta. */
#include "solver/newton_system.h"
#include "solver/search.h"

#include "base/error.h"

/* Loose solves cost this method many more steps than they save products. */
static const double cg_tolerance = 1e-6;

static otreg_status begin(otreg_solver *solver, otr_search *search)
{
    const otr_iterate *current = &solver->current;
    otr_newton_system system = {&solver->hessian, &current->laplacian, current->alpha, current->r,
                                cg_tolerance};
    OTR_TRY(otr_newton_system_solve(&system, solver->direction));
    otr_line_begin(solver, search, 1);
    return OTREG_OK;
}

const otr_method otr_newton = {begin, otr_line_propose, otr_line_review, .patience = 20};
