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
        OTR_TRY(otr_solver_load_hessian(solver));
        dual->separable.diagonal = solver->hessian.loaded ? solver->hessian.values : NULL;
    }
    return OTREG_OK;
}

/* Products save diagrams as long as the model keeps what they teach it: not once H changes, or the
 * cap is met. The gradients of the trials then do better. */
static bool profits_from_products(const otr_model *model)
{
    return model->drift <= 1e-3 && model->dropped == 0;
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
    for (int count = 0; count < MAX_PRODUCTS && profits_from_products(&solver->model) &&
                        otr_dual_predict(dual, &current->laplacian);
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

static otreg_status begin(otreg_solver *solver, otr_search *search)
{
    search->length = solver->course.tau;
    return prepare(solver);
}

static otreg_status propose(otreg_solver *solver, otr_search *search, bool *found)
{
    bool has_products = otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_PRODUCTS &&
                        !solver->bounds && profits_from_products(&solver->model);
    if (has_products && solver->host.latest == solver->current.u) {
        OTR_TRY(learn_from_products(solver, search->length, 0.2));
    }
    return otr_model_solve(solver, search, 0.3, found);
}

/* Where a fee bends only further on, the slope of its secant keeps the next trial from there. */
static void raise_diagonal(otreg_solver *solver)
{
    double *diagonal = solver->hessian.values;
    for (int32_t i = 0; i < solver->n; i++) {
        double s = solver->dual.s[i];
        if (fabs(s) > 1e-6 * solver->total_mass / solver->n) {
            diagonal[i] =
                fmax(diagonal[i], (solver->trial.gradient[i] - solver->current.gradient[i]) / s);
        }
    }
}

static otreg_status learn_from_trial(otreg_solver *solver, const otr_search *search)
{
    const otr_iterate *current = &solver->current;
    if (otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_DIAGONAL) {
        if (search->outcome == OTR_TOO_HIGH && solver->hessian.loaded && 1) {
            raise_diagonal(solver);
        }
        return OTREG_OK;
    }
    double *y = solver->direction;
    otr_vector_sum(solver->n, solver->trial.gradient, -1, current->gradient, y);
    double negligible = fmax(1e-3 * current->alpha * solver->options.tolerance,
                             100 * DBL_EPSILON * otr_vector_max_norm(solver->n, current->gradient));
    otr_model_note_drift(&solver->model, 6 * search->change.skew);
    otr_secant secant = {solver->dual.s, y, negligible, solver->scratch};
    return otr_model_learn(&solver->model, &current->laplacian, secant);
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

/* A trial that has taught the model why it failed calls for little more damping. */
static double growth_after_failure(const otreg_solver *solver, const otr_search *search)
{
    bool has_taught = search->outcome == OTR_TOO_HIGH && solver->model.basis.k > 0;
    return pow(0.7, search->n_trials) * (has_taught ? 0.5 : 0.25);
}

static otreg_status review(otreg_solver *solver, otr_search *search)
{
    otr_course *course = &solver->course;
    if (search->outcome >= OTR_TOO_HIGH) {
        OTR_TRY(learn_from_trial(solver, search));
    }
    search->accepted = search->outcome == OTR_DECREASED;
    course->growth = search->accepted ? growth_after_success(solver, search)
                                      : growth_after_failure(solver, search);
    course->tau = fmin(search->length * course->growth, 1);
    if (!search->accepted) {
        search->length = course->tau;
    }
    return OTREG_OK;
}

const otr_path otr_model_path = {begin, propose, review};
