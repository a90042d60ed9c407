/* The one loop of all methods: when it has converged, and when it gives up. */
#include "solver/auto.h"
#include "solver/ending.h"
#include "solver/newton/fixed_point.h"
#include "solver/newton/newton.h"

#include <math.h>

/* What counts as progress: a part of the residual, or of J. */
static const double residual_progress = 0.1;
static const double objective_progress = 1e-12;
/* An interior step that is shorter may lower J for ever, and get nowhere. */
static const double jammed_length = 1e-4;

static bool stops_on_gap(const otr_options *options)
{
    return options->gap_tolerance > 0 || options->relative_gap_tolerance > 0;
}

static otreg_status check_options(const otreg_solver *solver)
{
    const otr_options *options = &solver->options;
    if (options->method == OTREG_METHOD_NEWTON &&
        otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_NONE) {
        return OTR_REFUSE("OTREG_METHOD_NEWTON needs a Hessian: see "
                          "otreg_solver_set_hessian_product()");
    }
    if (stops_on_gap(options) && options->curvature == OTREG_CURVATURE_ANY) {
        return OTR_REFUSE("a gap tolerance needs a convex g: see otreg_solver_set_curvature()");
    }
    return OTREG_OK;
}

typedef struct method {
    otreg_status (*step)(otreg_solver *solver, otr_search *search);
    int32_t patience;            /* for steps without progress */
    int32_t patience_with_noise; /* for steps that do not halve the residual */
} method;

/* Newton's method converges fast or not at all, and the fixed point slowly and unevenly. */
static const method methods[] = {
    [OTREG_METHOD_AUTO] = {otr_auto_step, .patience = 20, .patience_with_noise = 8},
    [OTREG_METHOD_NEWTON] = {otr_semismooth_newton_step, .patience = 10, .patience_with_noise = 8},
    [OTREG_METHOD_FIXED_POINT] = {otr_fixed_point_step, .patience = 200,
                                  .patience_with_noise = 200}};

int otr_last_method(void)
{
    return (int)(sizeof methods / sizeof *methods) - 1;
}

/* Progress is measured from here on. */
static void reset_progress(otreg_solver *solver)
{
    otr_solve_state *state = &solver->state;
    state->best_objective = solver->current.objective;
    state->best_error = state->halved_error = solver->current.error;
    state->step_of_progress = state->step_of_halving = state->steps;
}

static void begin_solve(otreg_solver *solver)
{
    if (solver->g_changed && !solver->keep_model) {
        otr_solver_forget(solver);
    }
    solver->g_changed = solver->keep_model = false;
    if (!solver->state.in_progress) {
        solver->state =
            (otr_solve_state){.in_progress = true, .is_new_start = solver->state.is_new_start};
        reset_progress(solver);
    }
}

/* The longer a solve has been making progress, the longer it may go without. */
static bool is_making_progress(otreg_solver *solver, const otr_search *search)
{
    otr_solve_state *state = &solver->state;
    const otr_iterate *current = &solver->current;
    if (current->error < (1 - residual_progress) * state->best_error) {
        state->best_error = current->error;
        state->step_of_progress = state->steps;
    }
    bool is_jammed = state->is_interior && search->length < jammed_length;
    if (!is_jammed && state->best_objective - current->objective >
                          objective_progress * fabs(current->objective)) {
        state->best_objective = current->objective;
        state->step_of_progress = state->steps;
    }
    return state->steps - state->step_of_progress <=
           methods[otr_solver_method(solver)].patience + state->step_of_progress / 2;
}

/* Noise passes for progress, so it is looked for wherever a solve slows down. */
static otreg_status is_at_noise_floor(otreg_solver *solver, bool *is_at_floor)
{
    otr_solve_state *state = &solver->state;
    double error = solver->current.error;
    bool is_due = state->seems_noisy && state->steps - state->step_of_halving >=
                                            methods[otr_solver_method(solver)].patience_with_noise;
    bool has_halved = error < state->halved_error / 2;
    if (is_due && !has_halved) {
        OTR_TRY(otr_find_noise(solver, is_at_floor));
        *is_at_floor = *is_at_floor && state->noise > solver->options.tolerance;
    }
    if (is_due || has_halved) {
        state->halved_error = error;
        state->step_of_halving = state->steps;
        state->seems_noisy = false;
    }
    return OTREG_OK;
}

/* Only its diagonal shows which of a separable g's tiny masses are right. */
static otreg_status refine_error(otreg_solver *solver)
{
    if (otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_DIAGONAL &&
        otr_solver_method(solver) == OTREG_METHOD_AUTO &&
        solver->current.error > solver->options.tolerance) {
        OTR_TRY(otr_solver_load_hessian(solver));
        otr_iterate_measure_error(&solver->current, &solver->terms,
                                  solver->hessian.loaded ? solver->hessian.values : NULL);
    }
    return OTREG_OK;
}

static otreg_status has_converged(otreg_solver *solver, bool *converged)
{
    const otr_options *options = &solver->options;
    bool is_feasible = otr_solver_is_feasible(solver);
    *converged = is_feasible && solver->current.error <= options->tolerance;
    if (!*converged && is_feasible && stops_on_gap(options)) {
        double gap = INFINITY;
        OTR_TRY(otr_solver_gap(solver, &gap));
        *converged = gap <= fmax(options->gap_tolerance,
                                 options->relative_gap_tolerance * fabs(solver->current.objective));
    }
    return OTREG_OK;
}

static otreg_status report(otreg_solver *solver, double length)
{
    if (!otr_space_any(solver->space, solver->callbacks.monitor)) {
        return OTREG_OK;
    }
    const otr_iterate *current = &solver->current;
    int32_t n_cells = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        n_cells += current->u[i] > 0;
    }
    return otr_callbacks_monitor(&solver->callbacks, solver->record.iterations, current->objective,
                                 current->error, length,
                                 (int32_t)fmin(otr_space_sum(solver->space, n_cells), INT32_MAX));
}

static otreg_status iterate(otreg_solver *solver, int32_t max_steps)
{
    otr_search search = {0};
    const method *chosen = &methods[otr_solver_method(solver)];
    OTR_TRY(otr_solver_refresh(solver,
                               chosen->step == otr_auto_step && otr_solver_is_separable(solver)));
    begin_solve(solver);
    for (;;) {
        bool converged = false;
        bool is_at_floor = false;
        OTR_TRY(refine_error(solver));
        OTR_TRY(report(solver, search.length));
        OTR_TRY(has_converged(solver, &converged));
        if (converged) {
            solver->state.in_progress =
                solver->state.is_interior || solver->state.dual_lbfgs_started;
            return OTREG_OK;
        }
        OTR_TRY(is_at_noise_floor(solver, &is_at_floor));
        if (is_at_floor || !is_making_progress(solver, &search)) {
            return otr_end_stalled(solver, &search);
        }
        if (solver->record.iterations == max_steps) {
            return otr_end_at_limit(solver);
        }
        OTR_TRY(chosen->step(solver, &search));
        if (!search.accepted) {
            return otr_end_stalled(solver, &search);
        }
        solver->record.iterations++;
        solver->state.steps++;
        solver->state.is_new_start = false;
        if (search.is_progress) {
            reset_progress(solver);
        }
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
