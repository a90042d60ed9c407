/* OTREG_METHOD_AUTO takes implicit steps along xi' = r, damped by a tau in (0, 1]. They come from
 * the model where that suits the Hessian, and else from Newton's system. */
#include "solver/newton/newton.h"
#include "solver/proximal/augmented_lagrangian.h"
#include "solver/proximal/proximal.h"
#include "solver/restart.h"

#include <math.h>

/* If a compression drops an eigenvalue of H L / alpha above this, CG is the quicker way. */
static const double stiffest_remainder = 30;

/* The first step may move this many times the total mass, if the Hessian will hold it back. */
static const double informed_reach = 30;
/* A restart waits for this many times the failures before the last one. */
enum { RESTART_BACKOFF = 4 };

static bool suits_model(const otreg_solver *solver)
{
    switch (otr_hessian_form_of(&solver->hessian)) {
    case OTR_HESSIAN_DIAGONAL:
        return true;
    case OTR_HESSIAN_NONE:
    case OTR_HESSIAN_PRODUCTS:
        return solver->model.dropped <= stiffest_remainder * solver->options.alpha;
    default:
        return false;
    }
}

/* Limits the mass that r alone would move in the linearised problem; strictly, if nothing is known
 * of the Hessian to hold it back. */
static double first_tau(otreg_solver *solver)
{
    bool blind =
        otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_NONE && solver->model.basis.k == 0;
    double moved = 0;
    otr_laplacian_apply(&solver->current.laplacian, 1, solver->current.r, solver->scratch);
    for (int32_t i = 0; i < solver->n; i++) {
        moved += fabs(solver->scratch[i]);
    }
    return fmin(1, (blind ? 1 : informed_reach) * solver->total_mass /
                       otr_space_sum(solver->space, moved));
}

/* From weights that leave only a few cells, the others would have to be won back one by one. */
static bool has_few_cells(const otreg_solver *solver)
{
    double n = (double)solver->space->n_global;
    double n_cells = otr_space_sum(solver->space, solver->current.laplacian.coupled.n);
    return solver->state.is_new_start && n_cells < fmin(3 + sqrt(n) / 2, n / 2) &&
           otr_space_max_norm(solver->space, solver->current.psi) > 0;
}

/* Model problems with separable terms fail where cells must come back. Each further restart waits
 * longer. */
static bool keeps_failing(const otreg_solver *solver)
{
    const otr_solve_state *state = &solver->state;
    bool is_separable =
        solver->bounds || otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_DIAGONAL;
    return is_separable && state->n_unsolved > RESTART_BACKOFF * state->unsolved_at_restart;
}

otreg_status otr_auto_step(otreg_solver *solver, otr_search *search)
{
    search->accepted = false;
    if (has_few_cells(solver)) {
        OTR_TRY(otr_search_along(solver, &otr_restart_from_voronoi, search));
        if (search->accepted && solver->bounds) { /* the last gradient made it far too stiff */
            otr_penalty_restart(solver);
            otr_iterate_derive(&solver->current, solver->options.alpha, solver->bounds);
        }
    } else if (keeps_failing(solver)) {
        solver->state.unsolved_at_restart = solver->state.n_unsolved;
        OTR_TRY(otr_search_along(solver, &otr_restart_by_match, search));
    }
    if (search->accepted) {
        return OTREG_OK;
    }
    if (solver->state.tau == 0) {
        solver->state.tau = first_tau(solver);
    }
    bool by_model = solver->bounds || suits_model(solver);
    return by_model ? otr_search_along(solver, &otr_proximal_path, search)
                    : otr_damped_newton_step(solver, search);
}
