/* The model method's path, and how its damping follows the success of each trial. */
#include "solver/model_step.h"

#include "base/error.h"

#include <math.h>

/* The diagrams of a model problem that was easy, and of one that was hard. */
enum { EASY = 2, HARD = 7 };

/* With bounds there is no Newton's method to fall back on if H has full rank. So it pays to look
 * for a diagonal in any form that may show one. */
static otreg_status find_diagonal(otreg_solver *solver, const double **diagonal)
{
    otr_hessian_form form = otr_hessian_form_of(&solver->hessian);
    if (form == OTR_HESSIAN_DIAGONAL) {
        otr_model_forget(&solver->model);
    }
    if (form == OTR_HESSIAN_DIAGONAL || form == OTR_HESSIAN_SPARSE) {
        OTR_TRY(otr_solver_load_hessian(solver));
        *diagonal = otr_hessian_separable_part(&solver->hessian);
    } else if (form == OTR_HESSIAN_PRODUCTS && solver->bounds && !solver->course.is_coupled) {
        OTR_TRY(otr_solver_load_hessian(solver));
        OTR_TRY(otr_hessian_probe_diagonal(&solver->hessian, diagonal));
        solver->course.is_coupled = *diagonal == NULL;
    }
    return OTREG_OK;
}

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
    return find_diagonal(solver, &dual->separable.diagonal);
}

static otreg_status begin(otreg_solver *solver, otr_search *search)
{
    search->length = solver->course.tau;
    return prepare(solver);
}

static otreg_status propose(otreg_solver *solver, otr_search *search, bool *found)
{
    OTR_TRY(otr_model_learn_from_products(solver, search->length));
    return otr_model_solve(solver, search, found);
}

/* A run of easy successes speeds up, so that a tiny alpha costs few steps. */
static double growth_after_success(const otreg_solver *solver, const otr_search *search)
{
    bool well_foreseen = search->change.value <= search->expected / 2 ||
                         -search->expected <= search->change.rounding;
    if (search->noise > 0) {
        return 10; /* only the empty cells are left to settle */
    }
    if (search->effort >= HARD) {
        return 1;
    }
    if (!well_foreseen || search->n_trials > 0) {
        return 1.5;
    }
    return search->effort > EASY ? 2 : fmin(fmax(3, 1.5 * solver->course.growth), 100);
}

/* A trial that has taught the model why it failed calls for little more damping. A run of failures
 * speeds up too. */
static double growth_after_failure(const otreg_solver *solver, const otr_search *search)
{
    bool has_taught = search->outcome == OTR_TOO_HIGH && solver->model.basis.k > 0;
    return pow(0.7, search->n_trials) * (has_taught ? 0.5 : 0.25);
}

static otreg_status review(otreg_solver *solver, otr_search *search)
{
    otr_course *course = &solver->course;
    if (search->outcome >= OTR_TOO_HIGH) {
        OTR_TRY(otr_model_learn_from_trial(solver, search));
    }
    course->n_unsolved += search->outcome == OTR_NO_POINT;
    search->accepted = search->outcome == OTR_DECREASED;
    course->growth = search->accepted ? growth_after_success(solver, search)
                                      : growth_after_failure(solver, search);
    course->tau = fmin(search->length * course->growth, 1);
    if (!search->accepted) {
        search->length = course->tau;
    }
    return OTREG_OK;
}

otreg_status otr_model_step(otreg_solver *solver, otr_search *search)
{
    static const otr_path path = {begin, propose, review};
    return otr_search_along(solver, &path, search);
}
