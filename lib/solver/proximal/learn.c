/* What the model learns, from Hessian products and from the gradients of trials. */
#include "solver/proximal/proximal.h"

#include <float.h>
#include <math.h>

/* The model's error along a step, beside the step's decrease. Less saves diagrams, more callbacks.
 */
static const double product_accuracy = 0.2;
enum { MAX_PRODUCTS = 60 };
/* Up to this drift H counts as constant. */
static const double constant_hessian = 1e-3;

/* Products save diagrams as long as the model keeps what they teach it: not once H has changed, or
 * the cap is met. The gradients of the trials then do better. */
static bool wants_product(const otreg_solver *solver)
{
    return otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_PRODUCTS && !solver->bounds &&
           solver->callbacks.latest == solver->current.u &&
           solver->model.drift <= constant_hessian && solver->model.dropped == 0;
}

/* Asks for the product of the difference between the predicted step and the one before, which is
 * what is new in it. `last` and `image` hold that step and its product. */
static otreg_status learn_along_prediction(otreg_solver *solver, double *last, double *image,
                                           bool *go_on)
{
    otr_dual *dual = &solver->dual;
    const otr_iterate *current = &solver->current;
    int32_t n = solver->n;
    const double *step = dual->linear_s;
    double *difference = dual->work[1];
    double *product = dual->work[2];
    otr_vector_sum(n, step, -1, last, difference);
    otr_vector_copy(n, step, last);
    OTR_TRY(otr_hessian_apply(&solver->hessian, difference, solver->scratch, product, go_on));
    if (!*go_on) {
        return OTREG_OK;
    }
    otr_vector_add(n, 1, product, image);
    double known = otr_vector_dot(solver->model.basis.k, dual->step.c, dual->step.c);
    double error = otr_space_dot(solver->space, step, image) - known;
    double decrease = -current->alpha * otr_space_dot(solver->space, step, current->r);
    *go_on = decrease > 0 && fabs(error) > product_accuracy * decrease &&
             otr_space_dot(solver->space, difference, product) > 0;
    otr_secant secant = {difference, product, 1e-12 * otr_space_max_norm(solver->space, product),
                         solver->scratch};
    return otr_model_learn(&solver->model, &current->laplacian, secant);
}

otreg_status otr_model_learn_from_products(otreg_solver *solver, double tau)
{
    if (!wants_product(solver)) {
        return OTREG_OK;
    }
    double *last = solver->dual.work[3];
    double *image = solver->dual.work[0];
    otr_vector_zero(solver->n, last);
    otr_vector_zero(solver->n, image);
    otr_model_start_dual(solver, tau);
    bool go_on = true;
    for (int count = 0; go_on && count < MAX_PRODUCTS && wants_product(solver); count++) {
        go_on = otr_dual_predict(&solver->dual, &solver->current.laplacian);
        if (go_on) {
            OTR_TRY(learn_along_prediction(solver, last, image, &go_on));
        }
    }
    return OTREG_OK;
}

/* Where a separable term curves only further on, the slope of its secant keeps the next trial from
 * there. */
static void raise_diagonal(otreg_solver *solver)
{
    double *diagonal = solver->hessian.values;
    for (int32_t i = 0; i < solver->n; i++) {
        double s = solver->dual.s[i];
        if (fabs(s) > 1e-6 * solver->mean_mass) {
            diagonal[i] =
                fmax(diagonal[i], (solver->trial.gradient[i] - solver->current.gradient[i]) / s);
        }
    }
}

otreg_status otr_model_learn_from_trial(otreg_solver *solver, const otr_search *search)
{
    const otr_iterate *current = &solver->current;
    if (otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_DIAGONAL) {
        if (search->outcome == OTR_TOO_HIGH && solver->hessian.loaded) {
            raise_diagonal(solver);
        }
        return OTREG_OK;
    }
    double *y = solver->dual.work[3];
    otr_vector_sum(solver->n, solver->trial.gradient, -1, current->gradient, y);
    for (int32_t i = 0; solver->dual.separable.diagonal && i < solver->n; i++) {
        y[i] -= solver->dual.separable.diagonal[i] * solver->dual.s[i];
    }
    double negligible =
        fmax(1e-3 * current->alpha * solver->options.tolerance,
             100 * DBL_EPSILON * otr_space_max_norm(solver->space, current->gradient));
    otr_model_note_drift(&solver->model, search->change.drift);
    if (search->outcome == OTR_DECREASED) {
        solver->model.has_gram = false; /* not worth an update: its diagram is about to go */
    }
    otr_secant secant = {solver->dual.s, y, negligible, solver->scratch};
    return otr_model_learn(&solver->model, &current->laplacian, secant);
}
