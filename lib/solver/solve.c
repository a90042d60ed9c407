/* The one loop of all methods: when it has converged, and when it gives up. */
#include "solver/newton/newton.h"
#include "solver/proximal/augmented_lagrangian.h"

#include "transport/transport.h"

#include <math.h>

/* What counts as progress: a part of the residual, or of J. */
static const double residual_progress = 0.1;
static const double objective_progress = 1e-12;

static otreg_status check_options(const otreg_solver *solver)
{
    const otr_options *options = &solver->options;
    if (options->method == OTREG_METHOD_NEWTON &&
        otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_NONE) {
        return OTR_REFUSE("OTREG_METHOD_NEWTON needs a Hessian: see "
                          "otreg_solver_set_hessian_product()");
    }
    if (options->gap_tolerance > 0 && options->curvature == OTREG_CURVATURE_ANY) {
        return OTR_REFUSE("a gap tolerance needs a convex g: see otreg_solver_set_curvature()");
    }
    return OTREG_OK;
}

typedef struct method {
    otreg_status (*step)(otreg_solver *solver, otr_search *search);
    int32_t patience; /* for steps without progress */
} method;

static const method methods[] = {[OTREG_METHOD_AUTO] = {otr_auto_step, 20},
                                 [OTREG_METHOD_NEWTON] = {otr_semismooth_newton_step, 10},
                                 [OTREG_METHOD_FIXED_POINT] = {otr_fixed_point_step, 200}};

/* The paper's methods know no bounds. */
static const method *method_of(const otreg_solver *solver)
{
    return &methods[solver->bounds ? OTREG_METHOD_AUTO : solver->options.method];
}

/* Progress is measured from here on. */
static void reset_progress(otreg_solver *solver)
{
    otr_solve_state *state = &solver->state;
    otr_iterate_derive(&solver->current, solver->options.alpha, solver->bounds);
    state->best_objective = solver->current.objective + solver->current.penalty;
    state->best_r_norm = solver->current.r_norm;
    state->step_of_progress = state->steps;
}

static void begin_solve(otreg_solver *solver)
{
    if (solver->g_changed && !solver->keep_model) {
        otr_model_forget(&solver->model);
    }
    solver->g_changed = solver->keep_model = false;
    if (solver->state.in_progress) {
        return;
    }
    solver->state =
        (otr_solve_state){.in_progress = true, .is_new_start = solver->state.is_new_start};
    if (solver->bounds) {
        otr_penalty_restart(solver);
    }
    reset_progress(solver);
}

/* The longer a solve has been making progress, the longer it may go without. */
static bool is_making_progress(otreg_solver *solver)
{
    otr_solve_state *state = &solver->state;
    const otr_iterate *current = &solver->current;
    if (current->r_norm < (1 - residual_progress) * state->best_r_norm) {
        state->best_r_norm = current->r_norm;
        state->step_of_progress = state->steps;
    }
    double objective = current->objective + current->penalty;
    if (state->best_objective - objective > objective_progress * fabs(objective)) {
        state->best_objective = objective;
        state->step_of_progress = state->steps;
    }
    return state->steps - state->step_of_progress <=
           method_of(solver)->patience + state->step_of_progress / 2;
}

/* False if the bounds will not be met. */
static bool update_bounds(otreg_solver *solver)
{
    otr_penalty_outcome outcome = otr_penalty_update(solver);
    if (outcome != OTR_PENALTY_KEPT) {
        reset_progress(solver);
    }
    return outcome != OTR_PENALTY_EXHAUSTED;
}

static bool is_feasible(const otreg_solver *solver)
{
    return !solver->bounds || solver->current.violation <= solver->bounds->slack;
}

static otreg_status has_converged(otreg_solver *solver, bool *converged)
{
    const otr_options *options = &solver->options;
    *converged = is_feasible(solver) && solver->current.error <= options->tolerance;
    if (!*converged && is_feasible(solver) && options->gap_tolerance > 0) {
        double gap = INFINITY;
        OTR_TRY(otr_solver_gap(solver, &gap));
        *converged = gap <= options->gap_tolerance;
    }
    return OTREG_OK;
}

static otreg_status report(otreg_solver *solver, double length)
{
    if (!solver->callbacks.monitor) {
        return OTREG_OK;
    }
    const otr_iterate *current = &solver->current;
    int32_t n_cells = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        n_cells += current->u[i] > 0;
    }
    return otr_callbacks_monitor(&solver->callbacks, solver->record.iterations, current->objective,
                                 current->error, length,
                                 (int32_t)otr_space_sum(solver->space, n_cells));
}

static otreg_status give_up(otreg_solver *solver, otreg_status status, const char *reason)
{
    otr_set_message("%s after step %d, at the residual max |r| = %.3g (tolerance %.3g)",
                    status == OTREG_STALLED ? "stalled" : "not converged",
                    solver->record.iterations, solver->current.error, solver->options.tolerance);
    if (!is_feasible(solver)) {
        otr_set_message("%s, with a bound broken by %.3g", otreg_last_error(),
                        solver->current.violation);
    }
    return OTR_FAIL(status, "%s: %s", otreg_last_error(), reason);
}

static const char *likely_cause(const otreg_solver *solver, const otr_search *search)
{
    if (search->n_declined > 0) {
        return "the objective asked for a shorter step, or gave a NaN or an infinity, until no "
               "shorter step existed; or the gradient is wrong";
    }
    if (search->is_constant) {
        return "the constant step is too long, or the gradient is wrong";
    }
    if (method_of(solver) == &methods[OTREG_METHOD_FIXED_POINT]) {
        return "the fixed-point iteration is too slow for this alpha, rounding or noise in g "
               "allows no more, or the gradient is wrong";
    }
    return "rounding or noise in g allows no more, or the gradient is wrong";
}

static otreg_status stall(otreg_solver *solver, const otr_search *search)
{
    solver->state.in_progress = false;
    give_up(solver, OTREG_STALLED, likely_cause(solver, search));
    return OTR_FAIL(OTREG_STALLED, "%s; see otreg_solver_check_derivatives()", otreg_last_error());
}

static otreg_status iterate(otreg_solver *solver, int32_t max_steps)
{
    otr_search search = {0};
    OTR_TRY(otr_solver_refresh(solver));
    begin_solve(solver);
    for (;;) {
        bool converged = false;
        OTR_TRY(report(solver, search.length));
        OTR_TRY(has_converged(solver, &converged));
        if (converged) {
            solver->state.in_progress = false;
            return OTREG_OK;
        }
        if (!is_making_progress(solver)) {
            return stall(solver, &search);
        }
        if (solver->record.iterations == max_steps) {
            return give_up(solver, OTREG_MAX_ITERATIONS, "that is the limit of iterations");
        }
        if (solver->bounds && !update_bounds(solver)) {
            return stall(solver, &search);
        }
        OTR_TRY(method_of(solver)->step(solver, &search));
        if (!search.accepted) {
            return stall(solver, &search);
        }
        solver->record.iterations++;
        solver->state.steps++;
        solver->state.is_new_start = false;
    }
}

static otreg_status solve(otreg_solver *solver, void *max_steps)
{
    OTR_TRY(check_options(solver));
    otr_record *record = &solver->record;
    solver->callbacks.tally = (otr_tally){0};
    *record = (otr_record){.running = true,
                           .diagrams = otr_transport_diagrams(solver->transport),
                           .seconds = otr_seconds()};
    otreg_status status = iterate(solver, *(const int32_t *)max_steps);
    record->running = false;
    record->tally = solver->callbacks.tally;
    record->diagrams = otr_transport_diagrams(solver->transport) - record->diagrams;
    record->seconds = otr_seconds() - record->seconds;
    return status;
}

otreg_status otreg_solver_solve(otreg_solver *solver)
{
    OTR_REQUIRE(solver);
    return otr_solver_run(solver, solve, &solver->options.max_iterations);
}

otreg_status otreg_solver_step(otreg_solver *solver)
{
    return otr_solver_run(solver, solve, &(int32_t){1});
}
