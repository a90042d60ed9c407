#include "solver/auto.h"

#include "solver/interior/interior.h"
#include "solver/newton/newton.h"
#include "solver/proximal/dual_lbfgs.h"
#include "solver/proximal/proximal.h"
#include "solver/proximal/surrogate.h"
#include "solver/start.h"

#include <math.h>

/* The first step may move this many times the total mass, if the Hessian will hold it back. */
static const double first_step_mass_factor = 30;
/* Bounds count as active once they are broken by this many times the last step's largest change
 * of a mass, or for this many steps. */
static const double lasting_violation = 2;
enum { MAX_INFEASIBLE_STEPS = 12 };

/* The first tau limits the mass that r alone would move in the linearised problem; strictly, if
 * nothing is known of the Hessian to hold it back. */
static double first_tau(otreg_solver *solver)
{
    bool has_model = solver->model.basis.k > 0 && !solver->state.surrogate_started;
    bool has_no_curvature = otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_NONE &&
                            !has_model && !otr_surrogate_is_trusted(solver);
    double moved = 0;
    otr_laplacian_apply(&solver->current.laplacian, 1, solver->current.r, solver->scratch[0]);
    for (int32_t i = 0; i < solver->n; i++) {
        moved += fabs(solver->scratch[0][i]);
    }
    return fmin(1, (has_no_curvature ? 1 : first_step_mass_factor) * solver->total_mass /
                       otr_space_sum(solver->space, moved));
}

/* About as many as meet the boundary of the domain, but fewer than half. */
static double few_cells(const otreg_solver *solver)
{
    double n = (double)solver->space->n_global;
    return fmin(3 + pow(n, 1 - 1.0 / otr_transport_prior(solver->transport)->dimension) / 2, n / 2);
}

static otreg_status propose_restart(otreg_solver *solver, otr_search *search, bool *found)
{
    (void)search;
    return otr_find_nonempty_start(solver, few_cells(solver), found);
}

/* A solve that starts from few cells first tries many, and stays there if J is lower. */
static otreg_status restart(otreg_solver *solver, otr_search *search)
{
    static const otr_path path = {otr_begin_single, propose_restart, otr_review_single};
    bool is_due =
        solver->state.is_new_start && otr_count_cells(solver, &solver->current) < few_cells(solver);
    return is_due ? otr_search_along(solver, &path, search) : OTREG_OK;
}

/* Pseudo-transient continuation: implicit steps along xi' = r, damped by a tau in (0, 1]. They
 * ignore any bounds. */
static otreg_status take_unconstrained_step(otreg_solver *solver, otr_search *search)
{
    OTR_TRY(restart(solver, search));
    if (search->accepted) {
        return OTREG_OK;
    }
    if (solver->state.tau == 0) {
        solver->state.tau = first_tau(solver);
    }
    otr_hessian_form form = otr_hessian_form_of(&solver->hessian);
    if (form > OTR_HESSIAN_PRODUCTS) {
        return otr_damped_newton_step(solver, search);
    }
    if (otr_surrogate_is_trusted(solver)) {
        OTR_TRY(otr_surrogate_step(solver, search));
        if (search->accepted) {
            return OTREG_OK;
        }
        solver->state.tau = first_tau(solver);
    }
    OTR_TRY(otr_model_test_decay(&solver->model, &solver->current.laplacian));
    if (!otr_model_is_outgrown(&solver->model, solver->terms.alpha)) {
        return otr_search_along(solver, &otr_proximal_path, search);
    }
    if (form == OTR_HESSIAN_PRODUCTS && !otr_model_is_constant(&solver->model)) {
        return otr_damped_newton_step(solver, search);
    }
    return otr_dual_lbfgs_step(solver, search);
}

/* Often no bound is active, and what the model learns meanwhile serves either way. */
static bool needs_bounds(const otreg_solver *solver)
{
    const otr_solve_state *state = &solver->state;
    return !otr_solver_is_feasible(solver) &&
           (solver->current.violation > lasting_violation * state->last_move ||
            state->n_infeasible >= MAX_INFEASIBLE_STEPS ||
            solver->current.r_norm <= solver->options.tolerance);
}

otreg_status otr_auto_step(otreg_solver *solver, otr_search *search)
{
    otr_solve_state *state = &solver->state;
    search->accepted = false;
    if (!state->is_interior && !otr_solver_is_separable(solver) && !needs_bounds(solver)) {
        OTR_TRY(take_unconstrained_step(solver, search));
        if (search->accepted && solver->terms.bounds.lower) {
            otr_vector_sum(solver->n, solver->current.u, -1, solver->trial.u, solver->scratch[0]);
            state->last_move = otr_space_max_norm(solver->space, solver->scratch[0]);
            state->n_infeasible = otr_solver_is_feasible(solver) ? 0 : state->n_infeasible + 1;
        }
        if (search->accepted || otr_solver_is_feasible(solver)) {
            return OTREG_OK;
        }
    }
    return otr_interior_step(solver, search);
}
