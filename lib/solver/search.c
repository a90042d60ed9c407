#include "solver/search.h"

#include "base/error.h"
#include "linalg/vector.h"

#include <math.h>

static const double wolfe_decrease = 1e-2;
static const double wolfe_curvature = 0.9;

enum {
    MAX_TRIALS = 60,
    MAX_CURVATURE_TRIALS = 8 /* J has kinks, at which no length meets the second condition */
};

/* Where J cannot tell two iterates apart, as when only empty cells move, the residual does. Where
 * nothing is expected, as from a single cell, mass that has moved must still have paid. */
static bool decreases(const otreg_solver *solver, const otr_search *search)
{
    bool is_flat = -search->expected <= search->change.rounding;
    double expected = is_flat ? fmin(search->expected, -search->change.travel) : search->expected;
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
        search->change = otr_iterate_change(&solver->current, &solver->trial, solver->bounds);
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
    *search = (otr_search){0};
    OTR_TRY(path->begin(solver, search));
    for (; search->n_trials < MAX_TRIALS && search->length > search->least_length;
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

static double slope_at(otreg_solver *solver, const otr_iterate *iterate)
{
    otr_laplacian_apply(&iterate->laplacian, -iterate->alpha, iterate->r, solver->scratch);
    return otr_vector_dot(solver->n, solver->scratch, solver->direction);
}

void otr_line_begin(otreg_solver *solver, otr_search *search, double length, double constant)
{
    search->is_constant = constant > 0;
    search->length = search->is_constant ? constant : length;
    search->start_slope = fmin(slope_at(solver, &solver->current), 0);
    search->low = (otr_mark){0, 0, search->start_slope};
}

otreg_status otr_line_propose(otreg_solver *solver, otr_search *search, bool *found)
{
    search->expected = search->length * search->start_slope;
    otr_vector_sum(solver->n, solver->current.psi, -2 * search->length, solver->direction,
                   solver->trial.psi);
    return otr_solver_move_trial(solver, found);
}

/* The lowest point of the parabola through the bracket, kept away from its ends. */
static double interpolate(const otr_search *search, double furthest)
{
    double width = search->high.length - search->low.length;
    double descent = -search->low.slope * width;
    double part = descent / (2 * (search->high.change - search->low.change + descent));
    return search->low.length + width * (part > 0 ? fmin(fmax(part, 0.1), furthest) : 0.25);
}

static void shorten(otr_search *search)
{
    if (search->n_trials >= MAX_CURVATURE_TRIALS) {
        search->low = (otr_mark){0, 0, search->start_slope};
    }
    double change = search->outcome == OTR_TOO_HIGH ? search->change.value : NAN;
    search->high = (otr_mark){search->length, change, 0};
    search->length = interpolate(search, 0.5);
}

/* No step is longer than 1, which settles the empty cells. */
static void check_curvature(otr_search *search, double slope)
{
    otr_mark here = {search->length, search->change.value, slope};
    bool can_grow = search->length < 1 && !isnan(search->high.change);
    search->accepted = fabs(slope) <= -wolfe_curvature * search->start_slope ||
                       -search->expected <= search->change.rounding ||
                       search->n_trials >= MAX_CURVATURE_TRIALS || (slope < 0 && !can_grow);
    if (search->accepted) {
        return;
    }
    *(slope < 0 ? &search->low : &search->high) = here;
    search->length = search->high.length > 0 ? interpolate(search, 0.9) : fmin(4 * here.length, 1);
}

otreg_status otr_line_review(otreg_solver *solver, otr_search *search)
{
    if (search->is_constant && search->outcome >= OTR_TOO_HIGH) {
        search->accepted = true;
    } else if (search->outcome == OTR_DECREASED) {
        OTR_TRY(otr_transport_copy_laplacian(solver->transport, &solver->trial.laplacian));
        check_curvature(search, slope_at(solver, &solver->trial));
    } else {
        shorten(search);
    }
    return OTREG_OK;
}
