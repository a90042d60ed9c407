#include "solver/newton/line_search.h"

#include "transport/transport.h"

#include <math.h>

/* The paper's constant of the second Wolfe condition. */
static const double wolfe_curvature = 0.9;
/* J has kinks, at which no length meets that condition. */
enum { MAX_CURVATURE_TRIALS = 8 };
/* A trial keeps this part of the bracket from its ends, so that the bracket shrinks. */
static const double margin = 0.1;
/* The factor by which a length changes where nothing can be interpolated. */
static const double fallback_factor = 4;

static double slope_at(otreg_solver *solver, const otr_iterate *iterate)
{
    otr_laplacian_apply(&iterate->laplacian, -iterate->alpha, iterate->r, solver->scratch[0]);
    return otr_space_dot(solver->space, solver->scratch[0], solver->direction);
}

void otr_line_begin(otreg_solver *solver, otr_search *search, double length, double constant)
{
    search->is_constant = constant > 0;
    search->length = search->is_constant ? constant : length;
    search->start_slope = fmin(slope_at(solver, &solver->current), 0);
    search->low = (otr_bracket_end){0, 0, search->start_slope};
}

otreg_status otr_line_propose(otreg_solver *solver, otr_search *search, bool *found)
{
    search->expected = search->length * search->start_slope;
    otr_vector_sum(solver->n, solver->current.psi, -2 * search->length, solver->direction,
                   solver->trial.psi);
    return otr_solver_move_trial(solver, found);
}

/* Safeguarded quadratic interpolation (Nocedal and Wright, Numerical Optimization, 3.5). */
static double interpolate(const otr_search *search, double furthest)
{
    double width = search->high.length - search->low.length;
    double descent = -search->low.slope * width;
    double part = descent / (2 * (search->high.change - search->low.change + descent));
    return search->low.length +
           width * (part > 0 ? fmin(fmax(part, margin), furthest) : 1 / fallback_factor);
}

static void shorten(otr_search *search)
{
    if (search->n_trials >= MAX_CURVATURE_TRIALS) {
        search->low = (otr_bracket_end){0, 0, search->start_slope};
    }
    double change = search->outcome == OTR_TOO_HIGH ? search->change.value : NAN;
    search->high = (otr_bracket_end){search->length, change, 0};
    search->length = interpolate(search, 0.5);
}

/* No step is longer than 1, which settles the empty cells. */
static void check_curvature(otr_search *search, double slope)
{
    otr_bracket_end here = {search->length, search->change.value, slope};
    bool can_grow = search->length < 1 && !isnan(search->high.change);
    search->accepted = fabs(slope) <= -wolfe_curvature * search->start_slope ||
                       -search->expected <= search->change.rounding ||
                       search->n_trials >= MAX_CURVATURE_TRIALS || (slope < 0 && !can_grow);
    if (search->accepted) {
        return;
    }
    *(slope < 0 ? &search->low : &search->high) = here;
    search->length = search->high.length > 0 ? interpolate(search, 1 - margin)
                                             : fmin(fallback_factor * here.length, 1);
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
