/* OTREG_METHOD_AUTO takes implicit steps along xi' = r, damped by a tau in (0, 1]. They come from
 * the model where that suits the Hessian, and else from Newton's system. */
#include "solver/leap.h"
#include "solver/penalty.h"

#include "base/error.h"
#include "linalg/vector.h"

#include <math.h>

/* If a compression drops an eigenvalue of H L / alpha above this, CG is the quicker way. */
static const double stiffest_remainder = 30;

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
    return fmin(1, (blind ? 1 : 30) * solver->total_mass / moved);
}

/* From weights that leave only a few cells, the others would have to be won back one by one. */
static bool is_wild_start(const otreg_solver *solver)
{
    double n_cells = solver->current.laplacian.coupled.n;
    return solver->course.new_place && n_cells < fmin(3 + sqrt(solver->n) / 2, solver->n / 2.0) &&
           otr_vector_max_norm(solver->n, solver->current.psi) > 0;
}

/* Model problems with fees fail where cells must come back. Each further leap waits longer. */
static bool is_crawling(const otreg_solver *solver)
{
    const otr_course *course = &solver->course;
    bool has_fees = solver->bounds || otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_DIAGONAL;
    return has_fees && course->n_unsolved > 4 * course->unsolved_at_leap;
}

otreg_status otr_auto_step(otreg_solver *solver, otr_search *search)
{
    search->accepted = false;
    if (is_wild_start(solver)) {
        OTR_TRY(otr_leap_to_voronoi(solver, search));
        if (search->accepted && solver->bounds) { /* the wild gradient made it far too stiff */
            otr_penalty_restart(solver);
            otr_iterate_derive(&solver->current, solver->options.alpha, solver->bounds);
        }
    } else if (is_crawling(solver)) {
        solver->course.unsolved_at_leap = solver->course.n_unsolved;
        OTR_TRY(otr_leap_by_match(solver, search));
    }
    if (search->accepted) {
        return OTREG_OK;
    }
    if (solver->course.tau == 0) {
        solver->course.tau = first_tau(solver);
    }
    bool by_model = solver->bounds || suits_model(solver);
    return by_model ? otr_model_step(solver, search) : otr_damped_newton_step(solver, search);
}
