/* What the model method asks of the caller, and when. */
#include "solver/model_step.h"

#include "base/error.h"
#include "base/vector.h"

#include <float.h>
#include <math.h>

enum { MAX_PRODUCTS = 60 };

static otreg_status prepare(otreg_solver *solver)
{
    otr_dual *dual = &solver->dual;
    if (dual->n == 0) {
        otreg_status status = otr_dual_init(dual, solver->n);
        if (status != OTREG_OK) {
            otr_dual_release(dual);
            return status;
        }
    }
    dual->model = &solver->model;
    dual->separable = (otr_separable){solver->current.u, NULL, solver->bounds};
    if (otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_DIAGONAL) {
        otr_model_forget(&solver->model);
        OTR_TRY(otr_hessian_load(&solver->hessian));
        dual->separable.diagonal = solver->hessian.loaded ? solver->hessian.values : NULL;
    }
    return OTREG_OK;
}

/* Learns along the steps of the linearised problem, until the model's error along one is small
 * beside its decrease. Each product is that of the difference to the step before. */
static otreg_status learn_from_products(otreg_solver *solver, double tau, double accuracy)
{
    otr_dual *dual = &solver->dual;
    const otr_iterate *current = &solver->current;
    int32_t n = solver->n;
    double *last = solver->direction;
    double *image = dual->work[0]; /* of the last step */
    double *product = dual->work[1];
    otr_vector_zero(n, last);
    otr_vector_zero(n, image);
    otr_model_start_dual(solver, tau);
    for (int count = 0; count < MAX_PRODUCTS && otr_dual_predict(dual, &current->laplacian);
         count++) {
        const double *step = dual->linear_s;
        double *difference = dual->work[2];
        bool done = false;
        otr_vector_sum(n, step, -1, last, difference);
        otr_vector_copy(n, step, last);
        OTR_TRY(otr_hessian_apply(&solver->hessian, difference, solver->scratch, product, &done));
        if (!done) {
            break;
        }
        otr_vector_add(n, 1, product, image);
        double known = otr_vector_dot(solver->model.basis.k, dual->step.c, dual->step.c);
        double error = otr_vector_dot(n, step, image) - known;
        double decrease = -current->alpha * otr_vector_dot(n, step, current->r);
        bool convex = otr_vector_dot(n, difference, product) > 0;
        otr_secant secant = {difference, product, 1e-12 * otr_vector_max_norm(n, product),
                             solver->scratch};
        OTR_TRY(otr_model_learn(&solver->model, &current->laplacian, secant));
        if (!(fabs(error) > accuracy * decrease) || !convex || decrease <= 0) {
            break;
        }
    }
    return OTREG_OK;
}

otreg_status otr_model_propose(otreg_solver *solver, otr_search *search, bool *found)
{
    OTR_TRY(prepare(solver));
    bool has_products =
        otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_PRODUCTS && !solver->bounds;
    if (has_products && solver->host.latest == solver->current.u) {
        OTR_TRY(learn_from_products(solver, search->length, 1e-2));
    }
    return otr_model_solve(solver, search, has_products ? 0.3 : 0.1, found);
}

otreg_status otr_model_learn_from_trial(otreg_solver *solver, const otr_search *search)
{
    if (otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_DIAGONAL) {
        return OTREG_OK;
    }
    const otr_iterate *current = &solver->current;
    double *y = solver->direction;
    otr_vector_sum(solver->n, solver->trial.gradient, -1, current->gradient, y);
    double negligible = fmax(1e-3 * current->alpha * solver->options.tolerance,
                             100 * DBL_EPSILON * otr_vector_max_norm(solver->n, current->gradient));
    otr_model_note_drift(&solver->model, 6 * search->change.skew);
    otr_secant secant = {solver->dual.s, y, negligible, solver->scratch};
    return otr_model_learn(&solver->model, &current->laplacian, secant);
}
