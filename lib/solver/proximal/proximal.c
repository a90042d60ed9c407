/* The path of the proximal points, and how tau follows the success of each trial. */
#include "solver/proximal/proximal.h"

#include <math.h>

/* The diagrams of a model problem that was easy, and of one that was hard. */
enum { EASY = 2, HARD = 7 };
/* The factors of tau after a success. They were measured on the paper's and the random problems. */
static const double cautious = 1.5, steady = 2, quick = 3, quickest = 100, at_rounding = 10;
/* After a failure that has taught the model, after any other, and for each one before it. */
static const double informed_cut = 0.5, blind_cut = 0.25, repeated_cut = 0.7;

/* With bounds there is no Newton's method to fall back on if H has full rank. So it pays to look
 * for a diagonal in any form that may show one. */
static otreg_status find_diagonal(otreg_solver *solver, const double **diagonal)
{
    otr_hessian_form form = otr_hessian_form_of(&solver->hessian);
    if (form == OTR_HESSIAN_DIAGONAL) {
        otr_model_forget(&solver->model);
    }
    if (form == OTR_HESSIAN_DIAGONAL || form == OTR_HESSIAN_SPARSE) {
        OTR_TRY(otr_solver_load_hessian(solver));
        *diagonal = otr_hessian_separable_part(&solver->hessian);
    } else if (form == OTR_HESSIAN_PRODUCTS && solver->bounds && !solver->state.is_coupled) {
        OTR_TRY(otr_solver_load_hessian(solver));
        OTR_TRY(otr_hessian_probe_diagonal(&solver->hessian, diagonal));
        solver->state.is_coupled = *diagonal == NULL;
    }
    return OTREG_OK;
}

static otreg_status begin(otreg_solver *solver, otr_search *search)
{
    otr_dual *dual = &solver->dual;
    if (!dual->s) {
        otr_dual_release(dual);
        OTR_TRY(otr_dual_init(dual, solver->space));
    }
    search->length = solver->state.tau;
    dual->model = &solver->model;
    dual->separable = (otr_separable){solver->current.u, NULL, solver->bounds};
    return find_diagonal(solver, &dual->separable.diagonal);
}

static otreg_status propose(otreg_solver *solver, otr_search *search, bool *found)
{
    OTR_TRY(otr_model_learn_from_products(solver, search->length));
    return otr_model_solve(solver, search, found);
}

/* A run of easy successes speeds up, so that a tiny alpha costs few steps. */
static double growth_after_success(const otreg_solver *solver, const otr_search *search)
{
    bool well_predicted = search->change.value <= search->expected / 2 ||
                          -search->expected <= search->change.rounding;
    if (search->noise > 0) {
        return at_rounding; /* only the empty cells are left to settle */
    }
    if (search->effort >= HARD) {
        return 1;
    }
    if (!well_predicted || search->n_trials > 0) {
        return cautious;
    }
    return search->effort > EASY ? steady
                                 : fmin(fmax(quick, cautious * solver->state.growth), quickest);
}

/* A trial that has taught the model why it failed calls for little more damping. A run of failures
 * speeds up too. */
static double growth_after_failure(const otreg_solver *solver, const otr_search *search)
{
    bool has_taught = search->outcome == OTR_TOO_HIGH && solver->model.basis.k > 0;
    return pow(repeated_cut, search->n_trials) * (has_taught ? informed_cut : blind_cut);
}

static otreg_status review(otreg_solver *solver, otr_search *search)
{
    otr_solve_state *state = &solver->state;
    if (search->outcome >= OTR_TOO_HIGH) {
        OTR_TRY(otr_model_learn_from_trial(solver, search));
    }
    state->n_unsolved += search->outcome == OTR_NO_POINT;
    search->accepted = search->outcome == OTR_DECREASED;
    state->growth = search->accepted ? growth_after_success(solver, search)
                                     : growth_after_failure(solver, search);
    state->tau = fmin(search->length * state->growth, 1);
    if (!search->accepted) {
        search->length = state->tau;
    }
    return OTREG_OK;
}

const otr_path otr_proximal_path = {begin, propose, review};
