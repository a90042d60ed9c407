#include "solver/proximal/surrogate.h"

#include "solver/proximal/proximal.h"

#include <math.h>

/* The surrogate's residual falls by this factor: about what a good approximation gains in a step.
 */
static const double reduction = 0.01;
enum { MAX_INNER_STEPS = 40 };
/* J falls by twice the prediction where the approximation is far too stiff, and rises where it is
 * too soft by half. Beyond these parts of the prediction, and after so many steps, it is no help.
 */
static const double least_success = 0.2, most_success = 1.6;
enum { MAX_STEPS = 30 };
/* Nor if it needs a model so large that its diagrams cost more than the calls that they save. */
enum { MAX_DIRECTIONS = 256 };
/* Below this residual, relative to the domain's squared size, its failure leaves a good start. */
static const double near_solution = 1e-3;

static void swap(otr_iterate *a, otr_iterate *b)
{
    otr_iterate was_a = *a;
    *a = *b;
    *b = was_a;
}

static otreg_status minimise(otreg_solver *solver, bool *moved)
{
    const otr_iterate *base = &solver->approximation.base;
    double goal =
        fmax(reduction * fmin(base->r_norm, solver->size_squared), solver->options.tolerance / 2);
    OTR_TRY(otr_laplacian_copy(&solver->current.laplacian, &base->laplacian));
    otr_search search = {.accepted = true};
    for (int count = 0; count < MAX_INNER_STEPS && search.accepted && solver->current.r_norm > goal;
         count++) {
        OTR_TRY(otr_search_along(solver, &otr_proximal_path, &search));
        *moved |= search.accepted;
    }
    return OTREG_OK;
}

/* The true iterate waits in the base, with the control that the caller's products refer to. */
static otreg_status propose(otreg_solver *solver, otr_search *search, bool *found)
{
    otr_approximation *approximation = &solver->approximation;
    OTR_TRY(otr_solver_recall_control(solver));
    swap(&approximation->base, &solver->current);
    otr_iterate_copy(&solver->current, &approximation->base);
    approximation->is_active = true;
    otreg_status status = minimise(solver, found);
    approximation->is_active = false;
    otr_solver_restore_weights(solver);
    swap(&solver->trial, &solver->current);
    swap(&solver->current, &approximation->base);
    solver->displaced = true;
    *found = *found && !approximation->has_failed;
    if (status == OTREG_OK && *found) {
        search->expected = fmin(
            otr_iterate_change(&solver->current, &solver->trial, &solver->terms.penalty).value, 0);
    }
    return status;
}

/* The model, which lies below M, takes the same update. If H changes, only the latest secant holds.
 * Secants pile up from solve to solve, so they also start afresh when they fill the model's memory.
 */
static otreg_status learn(otreg_solver *solver, const otr_search *search)
{
    otr_secants *secants = &solver->approximation.secants;
    otr_model_note_drift(&solver->model, search->change.drift);
    if (!otr_model_is_constant(&solver->model) ||
        2 * secants->v.k >= solver->model.max_directions) {
        otr_secants_release(secants);
        otr_model_forget(&solver->model);
    }
    double *s = solver->scratch[1];
    double *y = solver->scratch[2];
    otr_vector_sum(solver->n, solver->trial.u, -1, solver->current.u, s);
    otr_vector_sum(solver->n, solver->trial.gradient, -1, solver->current.gradient, y);
    bool appended = false;
    OTR_TRY(otr_secants_append(secants, s, y, solver->scratch[0], &appended));
    return appended ? otr_model_bfgs_update(&solver->model, &solver->current.laplacian, s, y)
                    : OTREG_OK;
}

static otreg_status review(otreg_solver *solver, otr_search *search)
{
    otr_approximation *approximation = &solver->approximation;
    double success = search->change.value / search->expected;
    bool is_measurable = -search->expected > search->change.rounding;
    approximation->has_failed |=
        search->outcome != OTR_DECREASED || ++approximation->n_steps > MAX_STEPS ||
        solver->model.basis.k > MAX_DIRECTIONS ||
        (is_measurable && (success < least_success || success > most_success));
    search->accepted = !approximation->has_failed;
    return search->outcome >= OTR_TOO_HIGH ? learn(solver, search) : OTREG_OK;
}

static otreg_status keep_true_secants(otreg_solver *solver)
{
    otr_secants *secants = &solver->approximation.secants;
    otr_model_forget(&solver->model);
    for (int32_t j = 0; j < secants->v.k; j++) {
        otr_basis_get_column(&secants->v, j, solver->scratch[0]);
        otr_basis_get_column(&secants->z, j, solver->scratch[1]);
        OTR_TRY(otr_model_bfgs_update(&solver->model, &solver->current.laplacian,
                                      solver->scratch[0], solver->scratch[1]));
    }
    otr_secants_release(secants);
    return OTREG_OK;
}

static otreg_status propose_return(otreg_solver *solver, otr_search *search, bool *found)
{
    (void)search;
    otr_vector_copy(solver->n, solver->approximation.start, solver->trial.psi);
    return otr_solver_move_trial(solver, found);
}

/* Steps by a bad approximation leave weights that are far off, which damped steps take long to
 * undo. */
otreg_status otr_surrogate_step(otreg_solver *solver, otr_search *search)
{
    static const otr_path path = {otr_begin_single, propose, review};
    static const otr_path back = {otr_begin_single, propose_return, otr_review_jump};
    otr_approximation *approximation = &solver->approximation;
    OTR_TRY(otr_approximation_reserve(approximation));
    bool is_first = !solver->state.surrogate_started;
    if (is_first) {
        otr_vector_copy(solver->n, solver->current.psi, approximation->start);
        approximation->n_steps = 0;
        solver->state.surrogate_started = true;
    }
    OTR_TRY(otr_search_along(solver, &path, search));
    if (!approximation->has_failed) {
        return OTREG_OK;
    }
    solver->state.tau = 0;
    OTR_TRY(keep_true_secants(solver));
    bool is_far = !is_first && solver->current.r_norm > near_solution * solver->size_squared;
    return is_far ? otr_search_along(solver, &back, search) : OTREG_OK;
}
