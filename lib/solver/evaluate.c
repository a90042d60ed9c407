/* From weights to an iterate: the one evaluation of r. */
#include "solver/solver.h"

#include "solver/start.h"

#include <string.h>

/* At the same control, a gradient that differs by less is the same one from an iterative solver. */
static const double same_gradient = 1e-3;

otreg_status otr_solver_move_trial(otreg_solver *solver, bool *moved)
{
    otr_iterate *trial = &solver->trial;
    *moved = otr_iterate_has_weights(trial);
    if (!*moved) {
        return OTREG_OK;
    }
    if (solver->callbacks.latest == trial->u) {
        solver->callbacks.latest = NULL;
    }
    otr_transport_store_psi(solver->transport, trial->psi);
    solver->displaced = true;
    return otr_iterate_read_cells(trial, solver->transport);
}

otreg_status otr_solver_evaluate_trial(otreg_solver *solver, bool *done)
{
    otr_iterate *trial = &solver->trial;
    if (solver->approximation.is_active) {
        OTR_TRY(otr_approximation_evaluate(&solver->approximation, trial));
        *done = !solver->approximation.has_failed;
    } else {
        OTR_TRY(otr_callbacks_objective(&solver->callbacks, trial->u, &trial->g, trial->gradient,
                                        done));
    }
    *done = *done && otr_iterate_derive(trial, &solver->terms);
    return OTREG_OK;
}

otreg_status otr_solver_accept_trial(otreg_solver *solver)
{
    OTR_TRY(otr_transport_copy_laplacian(solver->transport, &solver->trial.laplacian));
    otr_iterate before = solver->current;
    solver->current = solver->trial;
    solver->trial = before;
    if (otr_solver_is_separable(solver) || solver->terms.bounds.lower) {
        otr_iterate_get_resolution(&solver->current, &solver->terms, solver->terms.resolution);
        otr_iterate_measure_error(&solver->current, &solver->terms, NULL);
    }
    solver->displaced = false;
    return OTREG_OK;
}

otreg_status otr_solver_recall_control(otreg_solver *solver)
{
    const double *u = solver->current.u;
    return solver->callbacks.latest == u
               ? OTREG_OK
               : otr_callbacks_objective(&solver->callbacks, u, &(double){0},
                                         solver->trial.gradient, &(bool){false});
}

otreg_status otr_solver_load_hessian(otreg_solver *solver)
{
    if (!solver->hessian.loaded) {
        OTR_TRY(otr_solver_recall_control(solver));
    }
    return otr_hessian_load(&solver->hessian);
}

void otr_solver_restore_weights(otreg_solver *solver)
{
    if (solver->displaced) {
        otr_transport_store_psi(solver->transport, solver->current.psi);
        solver->displaced = false;
    }
}

bool otr_solver_read_weights(otreg_solver *solver)
{
    otreg_transport_get_weights(solver->transport, solver->trial.psi);
    size_t size = (size_t)solver->n * sizeof(double);
    return solver->evaluated &&
           solver->site_revision == otr_transport_site_revision(solver->transport) &&
           !otr_space_any(solver->space, memcmp(solver->trial.psi, solver->current.psi, size) != 0);
}

static bool gradient_has_changed(otreg_solver *solver)
{
    otr_vector_sum(solver->n, solver->trial.gradient, -1, solver->current.gradient,
                   solver->scratch[0]);
    return otr_space_max_norm(solver->space, solver->scratch[0]) >
           same_gradient * otr_space_max_norm(solver->space, solver->current.gradient);
}

otreg_status otr_solver_refresh(otreg_solver *solver, bool may_move)
{
    bool same_weights = otr_solver_read_weights(solver);
    if (!same_weights) {
        solver->state = (otr_solve_state){.is_new_start = true};
    }
    solver->evaluated = false;
    bool done = false;
    OTR_TRY(otr_iterate_read_cells(&solver->trial, solver->transport));
    OTR_TRY(otr_solver_evaluate_trial(solver, &done));
    if (!done && may_move) {
        same_weights = false;
        solver->state = (otr_solve_state){0};
        OTR_TRY(otr_replace_start(solver, &done));
    }
    if (!done) {
        return otr_callbacks_no_shorter_step(&solver->callbacks, "at the start");
    }
    if (same_weights && gradient_has_changed(solver)) {
        solver->g_changed = true;
        solver->state.in_progress = false;
    }
    OTR_TRY(otr_solver_accept_trial(solver));
    solver->evaluated = true;
    solver->site_revision = otr_transport_site_revision(solver->transport);
    solver->new_terms = false;
    return OTREG_OK;
}

typedef struct evaluation {
    double *objective, *residual, *derivative;
} evaluation;

static otreg_status evaluate(otreg_solver *solver, void *context)
{
    const evaluation *wanted = context;
    const otr_iterate *current = &solver->current;
    OTR_TRY(otr_solver_refresh(solver, false));
    if (wanted->objective) {
        *wanted->objective = current->objective;
    }
    for (int32_t i = 0; wanted->residual && i < solver->n; i++) {
        wanted->residual[i] = otr_iterate_residual(current, &solver->terms, NULL, i);
    }
    if (otr_space_any(solver->space, wanted->derivative)) {
        otr_laplacian_apply(&current->laplacian, -current->alpha, current->r,
                            wanted->derivative ? wanted->derivative : solver->scratch[0]);
    }
    return OTREG_OK;
}

otreg_status otreg_solver_evaluate(otreg_solver *solver, double *objective, double *residual,
                                   double *derivative)
{
    return otr_solver_run(solver, evaluate, &(evaluation){objective, residual, derivative});
}
