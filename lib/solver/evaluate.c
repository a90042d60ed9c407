/* From weights to an iterate: the one evaluation of r, and the calls that need no more than it. */
#include "solver/solver.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/vector.h"
#include "transport/transport.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* At the same control, a gradient that differs by less is the same one from an iterative solver. */
static const double same_gradient = 1e-3;

static bool are_weights(int32_t n, const double *psi)
{
    bool in_range = true;
    for (int32_t i = 0; i < n; i++) {
        in_range &= fabs(psi[i]) <= OTR_MAX_WEIGHT;
    }
    return in_range;
}

otreg_status otr_solver_move_trial(otreg_solver *solver, bool *moved)
{
    otr_iterate *trial = &solver->trial;
    *moved = are_weights(solver->n, trial->psi);
    if (!*moved) {
        return OTREG_OK;
    }
    if (solver->host.latest == trial->u) {
        solver->host.latest = NULL;
    }
    otr_transport_move(solver->transport, trial->psi);
    solver->displaced = true;
    return otr_iterate_read_cells(trial, solver->transport);
}

otreg_status otr_solver_evaluate_trial(otreg_solver *solver, bool *done)
{
    otr_iterate *trial = &solver->trial;
    OTR_TRY(otr_host_objective(&solver->host, trial->u, &trial->g, trial->gradient, done));
    *done = *done && otr_iterate_derive(trial, solver->options.alpha, solver->bounds);
    return OTREG_OK;
}

otreg_status otr_solver_accept_trial(otreg_solver *solver)
{
    OTR_TRY(otr_laplacian_load(&solver->trial.laplacian, solver->transport));
    otr_iterate before = solver->current;
    solver->current = solver->trial;
    solver->trial = before;
    solver->displaced = false;
    if (solver->options.curvature != OTREG_CURVATURE_QUADRATIC) {
        solver->hessian.loaded = false;
    }
    return OTREG_OK;
}

/* After a rejected trial, the caller's Hessian is that of the wrong control. */
otreg_status otr_solver_load_hessian(otreg_solver *solver)
{
    const double *u = solver->current.u;
    if (!solver->hessian.loaded && solver->host.latest != u &&
        otr_hessian_form_of(&solver->hessian) != OTR_HESSIAN_NONE) {
        bool done = false;
        OTR_TRY(
            otr_host_objective(&solver->host, u, &solver->trial.g, solver->trial.gradient, &done));
    }
    return otr_hessian_load(&solver->hessian, u);
}

void otr_solver_put_back(otreg_solver *solver)
{
    if (solver->displaced) {
        otr_transport_move(solver->transport, solver->current.psi);
        solver->displaced = false;
    }
}

/* Reads the transport's weights into the trial, and tells whether they are the current ones. */
static bool read_weights(otreg_solver *solver)
{
    otreg_transport_get_weights(solver->transport, solver->trial.psi);
    return solver->evaluated &&
           memcmp(solver->trial.psi, solver->current.psi, (size_t)solver->n * sizeof(double)) == 0;
}

static bool gradient_has_changed(otreg_solver *solver)
{
    int32_t n = solver->n;
    otr_vector_sum(n, solver->trial.gradient, -1, solver->current.gradient, solver->scratch);
    return otr_vector_max_norm(n, solver->scratch) >
           same_gradient * otr_vector_max_norm(n, solver->current.gradient);
}

otreg_status otr_solver_refresh(otreg_solver *solver)
{
    bool same_place = read_weights(solver);
    if (!same_place) {
        solver->course = (otr_course){.new_place = true};
        if (solver->bounds) {
            otr_mass_bounds_forget(solver->bounds);
        }
    }
    solver->evaluated = false;
    bool done = false;
    OTR_TRY(otr_iterate_read_cells(&solver->trial, solver->transport));
    OTR_TRY(otr_solver_evaluate_trial(solver, &done));
    if (!done) {
        return otr_host_no_shorter_step(&solver->host, "at the start");
    }
    if (same_place && gradient_has_changed(solver)) {
        solver->g_changed = true;
        solver->course.under_way = false;
    }
    OTR_TRY(otr_solver_accept_trial(solver));
    solver->evaluated = true;
    solver->new_bounds = false;
    return OTREG_OK;
}

typedef struct evaluation {
    double *objective, *residual, *derivative;
} evaluation;

static void get_residual(const otr_iterate *iterate, const otr_mass_bounds *bounds, double *r)
{
    for (int32_t i = 0; i < iterate->n; i++) {
        double slope = iterate->gradient[i] + otr_iterate_multiplier(iterate, bounds, i);
        r[i] = slope / iterate->alpha + iterate->psi[i] / 2;
    }
}

static otreg_status evaluate(otreg_solver *solver, void *context)
{
    const evaluation *wanted = context;
    const otr_iterate *current = &solver->current;
    OTR_TRY(otr_solver_refresh(solver));
    if (wanted->objective) {
        *wanted->objective = current->objective;
    }
    if (wanted->residual) {
        get_residual(current, solver->bounds, wanted->residual);
    }
    if (wanted->derivative) {
        get_residual(current, NULL, solver->scratch);
        otr_laplacian_apply(&current->laplacian, -current->alpha, solver->scratch,
                            wanted->derivative);
    }
    return OTREG_OK;
}

otreg_status otreg_solver_evaluate(otreg_solver *solver, double *objective, double *residual,
                                   double *derivative)
{
    return otr_solver_run(solver, evaluate, &(evaluation){objective, residual, derivative});
}

/* g lies above its tangent and the bounds above their multipliers' plane, which leaves a linear
 * objective. One diagram minimises that: docs/methods.md. */
otreg_status otr_solver_gap(otreg_solver *solver, double *gap)
{
    const otr_iterate *current = &solver->current;
    otr_iterate *trial = &solver->trial;
    double *r = solver->scratch;
    get_residual(current, solver->bounds, r);
    otr_vector_sum(solver->n, current->psi, -2, r, trial->psi);
    bool moved = false;
    OTR_TRY(otr_solver_move_trial(solver, &moved));
    otr_solver_put_back(solver);
    if (!moved) {
        *gap = INFINITY;
        return OTREG_OK;
    }
    otr_bend bend = otr_iterate_cost_bend(current, trial);
    double sum = bend.rounding - bend.value;
    for (int32_t i = 0; i < solver->n; i++) {
        sum -= current->alpha * r[i] * (trial->u[i] - current->u[i]);
        double multiplier = otr_iterate_multiplier(current, solver->bounds, i);
        if (multiplier != 0) {
            double bound = multiplier > 0 ? solver->bounds->upper[i] : solver->bounds->lower[i];
            sum += multiplier * (bound - current->u[i]);
        }
    }
    *gap = isnan(sum) ? INFINITY : fmax(sum, 0);
    return OTREG_OK;
}

static otreg_status get_gap(otreg_solver *solver, void *gap)
{
    if (solver->options.curvature == OTREG_CURVATURE_ANY) {
        return OTR_REFUSE("the gap needs a convex g: see otreg_solver_set_curvature()");
    }
    if (!read_weights(solver) || solver->new_bounds ||
        solver->current.alpha != solver->options.alpha) {
        return OTR_REFUSE("the solver has no iterate for the present weights, alpha and bounds: "
                          "solve, step or evaluate first");
    }
    return otr_solver_gap(solver, gap);
}

otreg_status otreg_solver_get_gap(otreg_solver *solver, double *gap)
{
    OTR_REQUIRE(gap);
    return otr_solver_run(solver, get_gap, gap);
}

static otreg_status scale_to_control(const otreg_solver *solver, const double *guess, double *u)
{
    OTR_TRY(otr_check_values("control", (size_t)solver->n, guess, DBL_MAX));
    double largest = otr_vector_max_norm(solver->n, guess);
    if (largest == 0) {
        return OTR_REFUSE("control is 0 at every site");
    }
    double sum = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        if (guess[i] < 0) {
            return OTR_REFUSE("control[%d] is %g, but must not be negative", i, guess[i]);
        }
        u[i] = guess[i] / largest;
        sum += u[i];
    }
    otr_vector_scale(solver->n, solver->total_mass / sum, u);
    return OTREG_OK;
}

static otreg_status start_from_control(otreg_solver *solver, void *context)
{
    const double *const *guess = context;
    otr_iterate *trial = &solver->trial;
    OTR_TRY(scale_to_control(solver, *guess, trial->u));
    bool done = false;
    OTR_TRY(otr_host_objective(&solver->host, trial->u, &trial->g, trial->psi, &done));
    if (done) {
        otr_vector_scale(solver->n, -2 / solver->options.alpha, trial->psi);
    }
    if (!done || !are_weights(solver->n, trial->psi)) {
        return otr_host_no_shorter_step(&solver->host, "at the guessed control");
    }
    otr_transport_move(solver->transport, trial->psi);
    return OTREG_OK;
}

otreg_status otreg_solver_start_from_control(otreg_solver *solver, const double *control)
{
    return otr_solver_run(solver, start_from_control, (void *)&control);
}
