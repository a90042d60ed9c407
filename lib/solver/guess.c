/* A start from a guess at the control: the weights that would be optimal if the guess were. */
#include "solver/solver.h"

#include <float.h>

static otreg_status check_control(int32_t n, const double *control)
{
    OTR_TRY(otr_check_values("control", (size_t)n, control, DBL_MAX));
    for (int32_t i = 0; i < n; i++) {
        if (control[i] < 0) {
            return OTR_REFUSE("control[%d] is %g, but must not be negative", i, control[i]);
        }
    }
    return OTREG_OK;
}

static otreg_status scale_to_control(const otreg_solver *solver, const double *guess, double *u)
{
    OTR_TRY(
        otr_space_agree(solver->space, solver->n > 0 ? check_control(solver->n, guess) : OTREG_OK));
    double largest = otr_space_max_norm(solver->space, guess);
    if (largest == 0) {
        return OTR_REFUSE("control is 0 at every site");
    }
    double sum = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        u[i] = guess[i] / largest;
        sum += u[i];
    }
    otr_vector_scale(solver->n, solver->total_mass / otr_space_sum(solver->space, sum), u);
    return OTREG_OK;
}

static otreg_status start_from_control(otreg_solver *solver, void *context)
{
    const double *const *guess = context;
    otr_iterate *trial = &solver->trial;
    OTR_TRY(scale_to_control(solver, *guess, trial->u));
    bool done = false;
    OTR_TRY(
        otr_callbacks_objective(&solver->callbacks, trial->u, &trial->g, trial->gradient, &done));
    for (int32_t i = 0; done && i < solver->n; i++) {
        trial->psi[i] =
            -2 / solver->terms.alpha *
            (trial->gradient[i] + otr_penalty_slope(&solver->terms.penalty, i, trial->u[i]));
    }
    if (!done || !otr_iterate_has_weights(trial)) {
        return otr_callbacks_no_shorter_step(&solver->callbacks, "at the guessed control");
    }
    otr_transport_store_psi(solver->transport, trial->psi);
    return OTREG_OK;
}

otreg_status otreg_solver_start_from_control(otreg_solver *solver, const double *control)
{
    return otr_solver_run(solver, start_from_control, (void *)&control);
}
