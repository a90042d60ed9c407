#include "solver/search.h"

#include <float.h>
#include <math.h>

/* The part of the predicted decrease that Armijo's condition asks for, as in the paper. */
static const double wolfe_decrease = 1e-2;
/* By then even halving has lost every digit of the step. */
enum { MAX_TRIALS = 60 };
/* An error of the model is not worth a direction below this part of the tolerance, or of the
 * gradient. */
static const double negligible_error = 1e-3, rounding_of_gradient = 100 * DBL_EPSILON;

/* Where J cannot tell two iterates apart, as when only empty cells move, the residual does. Where
 * nothing is expected, as from a single cell, it asks for a decrease in proportion to the Bregman
 * distance. */
static bool decreases(const otreg_solver *solver, const otr_search *search)
{
    bool is_flat = -search->expected <= search->change.rounding;
    double expected = is_flat ? fmin(search->expected, -search->change.distance) : search->expected;
    return search->change.value <= wolfe_decrease * expected + search->noise ||
           (search->change.value <= search->change.rounding &&
            solver->trial.r_norm < solver->current.r_norm);
}

static otreg_status try_length(otreg_solver *solver, const otr_path *path, otr_search *search)
{
    bool done = false;
    search->outcome = OTR_NO_POINT;
    search->noise = 0;
    OTR_TRY(path->propose(solver, search, &done));
    if (done) {
        search->outcome = OTR_DECLINED;
        OTR_TRY(otr_solver_evaluate_trial(solver, &done));
        search->n_declined += !done;
    }
    if (done) {
        search->change =
            otr_iterate_change(&solver->current, &solver->trial, &solver->terms.penalty);
        solver->state.seems_noisy |= search->change.is_noisy;
        search->outcome = decreases(solver, search) ? OTR_DECREASED : OTR_TOO_HIGH;
    }
    return OTREG_OK;
}

/* A declaration is believed only as long as the values of g bear it out. */
static bool has_kept_hessian(const otreg_solver *solver, const otr_search *search)
{
    return solver->options.curvature == OTREG_CURVATURE_QUADRATIC && search->change.drift == 0;
}

otreg_status otr_search_along(otreg_solver *solver, const otr_path *path, otr_search *search)
{
    *search = (otr_search){.max_trials = MAX_TRIALS};
    OTR_TRY(path->begin(solver, search));
    for (; search->n_trials < search->max_trials && search->length > search->least_length;
         search->n_trials++) {
        OTR_TRY(try_length(solver, path, search));
        OTR_TRY(path->review(solver, search));
        if (search->accepted) {
            solver->hessian.loaded &= has_kept_hessian(solver, search);
            return otr_solver_accept_trial(solver);
        }
    }
    return OTREG_OK;
}

otreg_status otr_begin_single(otreg_solver *solver, otr_search *search)
{
    (void)solver;
    search->length = 1;
    search->max_trials = 1;
    return OTREG_OK;
}

otreg_status otr_review_single(otreg_solver *solver, otr_search *search)
{
    (void)solver;
    search->accepted = search->outcome == OTR_DECREASED;
    return OTREG_OK;
}

otreg_status otr_review_jump(otreg_solver *solver, otr_search *search)
{
    (void)solver;
    search->accepted = search->is_progress = search->outcome >= OTR_TOO_HIGH;
    return OTREG_OK;
}

otreg_status otr_learn_from_trial(otreg_solver *solver, const otr_search *search)
{
    const otr_iterate *current = &solver->current;
    double *s = solver->scratch[1];
    double *y = solver->scratch[2];
    otr_vector_sum(solver->n, solver->trial.u, -1, current->u, s);
    otr_vector_sum(solver->n, solver->trial.gradient, -1, current->gradient, y);
    double negligible =
        fmax(negligible_error * current->alpha * solver->options.tolerance,
             rounding_of_gradient * otr_space_max_norm(solver->space, current->gradient));
    otr_model_note_drift(&solver->model, search->change.drift);
    if (search->accepted) {
        solver->model.has_gram = false; /* not worth an update: its diagram is about to go */
    }
    return otr_model_learn(&solver->model, &current->laplacian,
                           (otr_secant){s, y, negligible, solver->scratch[0]});
}
