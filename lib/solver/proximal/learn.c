#include "solver/proximal/learn.h"

#include "solver/proximal/subproblem.h"

#include <math.h>

/* The model's error along a step, relative to the step's decrease. A lower one saves diagrams, and
 * a higher one callbacks. */
static const double product_accuracy = 0.2, approximation_accuracy = 0.01;
enum { MAX_PRODUCTS = 60 };
/* The relative error of a product. */
static const double rounding = 1e-12;

/* Products save diagrams as long as the model keeps what they teach it: not once H has changed, or
 * the cap is met. The gradients of the trials then do better. */
static bool wants_product(const otreg_solver *solver)
{
    bool has_products = solver->approximation.is_active ||
                        (otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_PRODUCTS &&
                         solver->callbacks.latest == solver->current.u);
    return has_products && otr_model_is_constant(&solver->model) && solver->model.dropped == 0;
}

static otreg_status multiply(otreg_solver *solver, const double *x, double *y, bool *done)
{
    if (!solver->approximation.is_active) {
        return otr_hessian_apply(&solver->hessian, x, solver->scratch[0], y, done);
    }
    OTR_TRY(otr_approximation_apply(&solver->approximation, x, y));
    *done = !solver->approximation.has_failed;
    return OTREG_OK;
}

/* Asks for the product of the difference between the predicted step and the one before, which is
 * what is new in it. */
static otreg_status learn_along_prediction(otreg_solver *solver, bool *go_on)
{
    otr_subproblem *dual = solver->subproblem;
    const otr_iterate *current = &solver->current;
    double *difference = solver->scratch[1];
    double *product = solver->scratch[2];
    otr_vector_sum(solver->n, dual->prediction, -1, dual->last_prediction, difference);
    otr_vector_copy(solver->n, dual->prediction, dual->last_prediction);
    OTR_TRY(multiply(solver, difference, product, go_on));
    if (!*go_on) {
        return OTREG_OK;
    }
    otr_vector_add(solver->n, 1, product, dual->image);
    double known = otr_vector_dot(solver->model.basis.k, dual->step.c, dual->step.c);
    double error = otr_space_dot(solver->space, dual->prediction, dual->image) - known;
    double decrease = -current->alpha * otr_space_dot(solver->space, dual->prediction, current->r);
    double accuracy = solver->approximation.is_active ? approximation_accuracy : product_accuracy;
    *go_on = decrease > 0 && fabs(error) > accuracy * decrease &&
             otr_space_dot(solver->space, difference, product) > 0;
    otr_secant secant = {difference, product, rounding * otr_space_max_norm(solver->space, product),
                         solver->scratch[0]};
    return otr_model_learn(&solver->model, &current->laplacian, secant);
}

otreg_status otr_learn_from_products(otreg_solver *solver, double tau)
{
    if (!wants_product(solver)) {
        return OTREG_OK;
    }
    otr_vector_zero(solver->n, solver->subproblem->last_prediction);
    otr_vector_zero(solver->n, solver->subproblem->image);
    otr_subproblem_start(solver, tau);
    bool go_on = true;
    for (int count = 0; go_on && count < MAX_PRODUCTS && wants_product(solver); count++) {
        go_on = otr_subproblem_predict(solver);
        if (go_on) {
            OTR_TRY(learn_along_prediction(solver, &go_on));
        }
    }
    return OTREG_OK;
}
