/* Newton's method on the dual of the model problem. It costs diagrams, and no callback. */
#include "solver/model_step.h"

#include "base/error.h"
#include "base/vector.h"

#include <math.h>

/* Past this, a smaller tau is the quicker way. */
enum { MAX_DIAGRAMS = 12 };

/* How good the trial is for the model problem. All are relative to the current iterate. */
typedef struct standing {
    double primal;
    double gap;      /* from the primal value down to the dual one */
    double expected; /* the model's change of J */
    double rounding;
} standing;

void otr_model_start_dual(otreg_solver *solver, double tau)
{
    otr_dual *dual = &solver->dual;
    dual->gain = tau / solver->current.alpha;
    otr_dual_rest(dual);
    otr_laplacian_apply(&solver->current.laplacian, -tau, solver->current.r, dual->s);
}

/* Moves along the dual's step, and the trial's weights with it. The mean of r changes no cell, so
 * it need not be damped. */
static void advance(otreg_solver *solver, double tau, double part)
{
    otr_dual *dual = &solver->dual;
    const otr_iterate *current = &solver->current;
    double *psi = solver->trial.psi;
    otr_vector_add(dual->model->basis.k, part, dual->step.c, dual->at.c);
    for (int32_t i = 0; i < solver->n; i++) {
        dual->at.zc[i] += part * dual->step.zc[i];
        psi[i] = (current->psi[i] - 2 * current->mean_r) -
                 2 * (tau * (current->r[i] - current->mean_r) + dual->gain * dual->at.zc[i]);
    }
    for (int32_t i = 0; otr_separable_is_present(&dual->separable) && i < solver->n; i++) {
        dual->at.nu[i] += part * dual->step.nu[i];
        double at_rest = otr_fee_at_rest(otr_separable_fee(&dual->separable, i));
        psi[i] -= 2 * dual->gain * (dual->at.nu[i] - at_rest);
    }
}

static standing assess(otreg_solver *solver, double tau)
{
    otr_dual *dual = &solver->dual;
    int32_t k = dual->model->basis.k;
    double h[OTR_MAX_DIRECTIONS];
    otr_vector_sum(solver->n, solver->trial.u, -1, solver->current.u, dual->s);
    otr_basis_project(&dual->model->basis, dual->s, h);
    double change =
        otr_iterate_slope(&solver->current, &solver->trial) + otr_vector_dot(k, h, h) / 2;
    otr_vector_add(k, -1, dual->at.c, h);
    double gap = otr_vector_dot(k, h, h) / 2;
    for (int32_t i = 0; otr_separable_is_present(&dual->separable) && i < solver->n; i++) {
        otr_fee fee = otr_separable_fee(&dual->separable, i);
        change += otr_fee_bend(fee, dual->s[i]);
        gap += otr_fee_gap(fee, dual->at.nu[i], dual->s[i]);
    }
    otr_bend cost = otr_iterate_cost_bend(&solver->current, &solver->trial);
    return (standing){change + cost.value / tau, gap, change + cost.value, cost.rounding};
}

otreg_status otr_model_solve(otreg_solver *solver, otr_search *search, double accuracy, bool *found)
{
    otr_dual *dual = &solver->dual;
    double tau = search->length;
    /* The current cells belong to no point of the dual, so the first step has nothing to beat. */
    double best = -INFINITY;
    double part = 1;
    double taken = 0;
    otr_model_start_dual(solver, tau);
    OTR_TRY(otr_dual_find_step(dual, &solver->current.laplacian, found));
    for (search->effort = 1; *found && search->effort <= MAX_DIAGRAMS; search->effort++) {
        advance(solver, tau, part - taken);
        OTR_TRY(otr_solver_move_trial(solver, found));
        if (!*found) {
            return OTREG_OK;
        }
        standing now = assess(solver, tau);
        if (now.gap <= -accuracy * now.primal || now.gap <= 1e-3 * now.rounding) {
            search->expected = fmin(now.expected, 0);
            return OTREG_OK;
        }
        double value = now.primal - now.gap;
        double rise = part * dual->rise;
        if (value >= best + 1e-4 * rise - now.rounding / tau) {
            best = value;
            part = 1;
            taken = 0;
            OTR_TRY(otr_laplacian_load(&solver->trial.laplacian, solver->transport));
            OTR_TRY(otr_dual_find_step(dual, &solver->trial.laplacian, found));
        } else {
            taken = part;
            part *= fmin(fmax(rise / (2 * (best + rise - value)), 0.1), 0.5);
        }
    }
    *found = false;
    return OTREG_OK;
}
