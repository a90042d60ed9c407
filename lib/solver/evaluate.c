/* From weights to an iterate: the one evaluation of r. */
#include "solver/solver.h"

#include "base/error.h"
#include "linalg/vector.h"
#include "transport/transport.h"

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
    OTR_TRY(otr_transport_copy_laplacian(solver->transport, &solver->trial.laplacian));
    otr_iterate before = solver->current;
    solver->current = solver->trial;
    solver->trial = before;
    solver->displaced = false;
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

bool otr_solver_read_weights(otreg_solver *solver)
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
    bool same_place = otr_solver_read_weights(solver);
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

static otreg_status evaluate(otreg_solver *solver, void *context)
{
    const evaluation *wanted = context;
    const otr_iterate *current = &solver->current;
    OTR_TRY(otr_solver_refresh(solver));
    if (wanted->objective) {
        *wanted->objective = current->objective;
    }
    if (wanted->residual) {
        otr_iterate_get_residual(current, solver->bounds, wanted->residual);
    }
    if (wanted->derivative) {
        otr_iterate_get_residual(current, NULL, solver->scratch);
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
