/* The paper's semismooth Newton method, (I + H L / alpha) delta = r, and AUTO's damped form of it.
 */
#include "solver/newton/newton.h"
#include "solver/newton/fixed_point.h"
#include "solver/newton/line_search.h"
#include "solver/newton/system.h"

#include <math.h>

/* Loose solves cost the undamped method many more steps than they save products. */
static const double plain_tolerance = 1e-6;
static const double damped_tolerance = 1e-2;

/* Below this part of its step, Newton's direction is given up for r. */
static const double least_part = 1e-6;
/* The damping relaxes by this after a full step. */
static const double growth_of_tau = 4;
/* After a shorter one, tau follows the length down to this factor. */
static const double least_growth_of_tau = 0.1;

static otreg_status find_direction(otreg_solver *solver, double tau, const double *rhs,
                                   double tolerance)
{
    const otr_iterate *current = &solver->current;
    otr_newton_system system = {&solver->hessian, &current->laplacian, current->alpha / tau, rhs,
                                tolerance};
    OTR_TRY(otr_solver_load_hessian(solver));
    return otr_newton_system_solve(&system, solver->direction);
}

/* At a kink of J, where Theta jumps, Newton's direction may not descend at all. r always does. */
static otreg_status search_or_follow_r(otreg_solver *solver, const otr_path *path,
                                       otr_search *search)
{
    OTR_TRY(otr_search_along(solver, path, search));
    return search->accepted ? OTREG_OK : otr_fixed_point_step(solver, search);
}

static otreg_status begin(otreg_solver *solver, otr_search *search)
{
    OTR_TRY(find_direction(solver, 1, solver->current.r, plain_tolerance));
    otr_line_begin(solver, search, 1, solver->options.step_size);
    search->least_length = least_part * search->length;
    return OTREG_OK;
}

otreg_status otr_semismooth_newton_step(otreg_solver *solver, otr_search *search)
{
    static const otr_path path = {begin, otr_line_propose, otr_line_review};
    return search_or_follow_r(solver, &path, search);
}

/* The implicit step, linearised: (I + tau H L / alpha) delta = tau r. */
static otreg_status begin_damped(otreg_solver *solver, otr_search *search)
{
    const otr_iterate *current = &solver->current;
    double tau = solver->state.tau;
    double offset = otr_iterate_offset(current);
    for (int32_t i = 0; i < solver->n; i++) {
        solver->scratch[1][i] = tau * (current->r[i] - offset);
    }
    OTR_TRY(find_direction(solver, tau, solver->scratch[1], damped_tolerance));
    for (int32_t i = 0; i < solver->n; i++) {
        solver->direction[i] += offset;
    }
    otr_line_begin(solver, search, 1, 0);
    search->least_length = least_part;
    return OTREG_OK;
}

otreg_status otr_damped_newton_step(otreg_solver *solver, otr_search *search)
{
    static const otr_path path = {begin_damped, otr_line_propose, otr_line_review};
    OTR_TRY(search_or_follow_r(solver, &path, search));
    double factor =
        search->length == 1 ? growth_of_tau : fmax(2 * search->length, least_growth_of_tau);
    solver->state.tau = fmin(factor * solver->state.tau, 1);
    return OTREG_OK;
}
