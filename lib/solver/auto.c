/* OTREG_METHOD_AUTO: implicit steps along xi' = r, whose length tau is damped by how well the last
 * one went. They come from the model, or from Newton's system where that can be solved outright. */
#include "solver/model_step.h"
#include "solver/newton_system.h"

#include "base/error.h"
#include "base/vector.h"

#include <math.h>

static bool uses_model(const otreg_solver *solver)
{
    otr_hessian_form form = otr_hessian_form_of(&solver->hessian);
    return solver->bounds || form == OTR_HESSIAN_NONE || form == OTR_HESSIAN_PRODUCTS ||
           form == OTR_HESSIAN_DIAGONAL;
}

/* Limits the mass that r alone would move, in the linearised problem. */
static double first_length(otreg_solver *solver)
{
    bool blind =
        otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_NONE && solver->model.basis.k == 0;
    double moved = 0;
    otr_laplacian_apply(&solver->current.laplacian, 1, solver->current.r, solver->scratch);
    for (int32_t i = 0; i < solver->n; i++) {
        moved += fabs(solver->scratch[i]);
    }
    return fmin(1, (blind ? 1 : 30) * solver->total_mass / moved);
}

static otreg_status begin(otreg_solver *solver, otr_search *search)
{
    search->length = solver->course.length > 0 ? solver->course.length : first_length(solver);
    return OTREG_OK;
}

/* The caller's Hessian is that of the latest call of the objective. */
static otreg_status revisit(otreg_solver *solver)
{
    if (solver->hessian.loaded || solver->host.latest == solver->current.u) {
        return OTREG_OK;
    }
    double g = 0;
    bool done = false;
    return otr_host_objective(&solver->host, solver->current.u, &g, solver->scratch, &done);
}

/* The implicit step, linearised: (I + tau H L / alpha) delta = r, and xi += tau delta. */
static otreg_status propose_newton(otreg_solver *solver, otr_search *search, bool *found)
{
    const otr_iterate *current = &solver->current;
    double tau = search->length;
    double *delta = solver->direction;
    double *rhs = solver->scratch;
    OTR_TRY(revisit(solver));
    for (int32_t i = 0; i < solver->n; i++) {
        rhs[i] = current->r[i] - current->mean_r;
    }
    otr_newton_system system = {&solver->hessian, &current->laplacian, current->alpha / tau, rhs,
                                1e-2};
    OTR_TRY(otr_newton_system_solve(&system, delta));
    for (int32_t i = 0; i < solver->n; i++) {
        solver->trial.psi[i] = (current->psi[i] - 2 * current->mean_r) - 2 * tau * delta[i];
    }
    otr_laplacian_apply(&current->laplacian, -current->alpha * tau, current->r, solver->scratch);
    search->expected = fmin(otr_vector_dot(solver->n, solver->scratch, delta) / 2, 0);
    search->effort = 1;
    return otr_solver_move_trial(solver, found);
}

static otreg_status propose(otreg_solver *solver, otr_search *search, bool *found)
{
    return uses_model(solver) ? otr_model_propose(solver, search, found)
                              : propose_newton(solver, search, found);
}

static double growth_after_success(const otreg_solver *solver, const otr_search *search)
{
    bool well_foreseen = search->change.value <= 0.5 * search->expected ||
                         -search->expected <= search->change.rounding;
    if (search->effort > 6) {
        return 1;
    }
    if (!well_foreseen || search->n_trials > 0) {
        return 1.5;
    }
    if (search->effort > 2) {
        return 2;
    }
    return fmin(fmax(3, 1.5 * solver->course.growth), 100);
}

static double growth_after_failure(const otreg_solver *solver, const otr_search *search)
{
    double haste = pow(0.7, search->n_trials);
    if (search->outcome == OTR_TOO_HIGH && uses_model(solver) && solver->model.basis.k > 0) {
        return haste * 0.7;
    }
    return haste * 0.25;
}

static otreg_status review(otreg_solver *solver, otr_search *search)
{
    otr_course *course = &solver->course;
    if (search->outcome >= OTR_TOO_HIGH && uses_model(solver)) {
        OTR_TRY(otr_model_learn_from_trial(solver, search));
    }
    search->accepted = search->outcome == OTR_DECREASED;
    course->growth = search->accepted ? growth_after_success(solver, search)
                                      : growth_after_failure(solver, search);
    course->length = fmin(search->length * course->growth, 1);
    if (!search->accepted) {
        search->length = course->length;
    }
    return OTREG_OK;
}

const otr_method otr_auto = {begin, propose, review, .patience = 20};
