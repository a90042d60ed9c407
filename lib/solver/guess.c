/* Weights from a guessed control. */
#include "solver/solver.h"

#include "base/error.h"
#include "linalg/vector.h"
#include "transport/transport.h"

#include <float.h>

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
    if (!done || !otr_iterate_has_weights(trial)) {
        return otr_host_no_shorter_step(&solver->host, "at the guessed control");
    }
    otr_transport_move(solver->transport, trial->psi);
    return OTREG_OK;
}

otreg_status otreg_solver_start_from_control(otreg_solver *solver, const double *control)
{
    return otr_solver_run(solver, start_from_control, (void *)&control);
}
