#include "solver/proximal/dual_lbfgs.h"

#include "solver/proximal/lbfgs.h"

#include <math.h>

/* A tau is done with once the duality gap is below this many times the proximal term. */
static const double accuracy = 1;
/* It then grows by this, which the L-BFGS pairs still survive. */
static const double growth_of_tau = 1.5;
/* The strong Wolfe condition, tight enough to keep directions conjugate. */
static const double wolfe_curvature = 0.3;
/* A trial keeps this part of the bracket from its ends. */
static const double margin = 0.1;
enum { MAX_DIAGRAMS = 20 };
/* The two products of a direction and the gradient are equal for a quadratic g. */
static const double most_asymmetry = 0.5;
/* A search gives up after so many restarts, each with this part of the last tau. */
enum { MAX_RESTARTS = 8, MAX_ITERATIONS = 2000 };
static const double cut_of_tau = 0.25;
/* More directions cost more time than they save. */
enum { MAX_DEFLATED = 120 };

typedef struct otr_dual_lbfgs {
    otr_lbfgs lbfgs;
    otr_iterate centre;
    double tau;
    double *point, *gradient, *direction, *change; /* each with its image */
    double directional_derivative;                 /* 0 if there is no direction */
    double length;  /* to try along it; then, that taken, if the gain is still the same */
    bool is_solved; /* for this tau */
    int32_t n_restarts;
} otr_dual_lbfgs;

void otr_dual_lbfgs_destroy(otr_dual_lbfgs *dual)
{
    if (dual) {
        otr_lbfgs_release(&dual->lbfgs);
        otr_iterate_release(&dual->centre);
        free(dual->point);
        free(dual);
    }
}

static otreg_status reserve(otreg_solver *solver)
{
    OTR_RESERVE_STATE(solver, dual_lbfgs);
    otr_dual_lbfgs *dual = solver->dual_lbfgs;
    if (!dual->lbfgs.scratch) {
        OTR_TRY(otr_lbfgs_init(&dual->lbfgs, solver->space));
    }
    if (!dual->centre.psi) {
        OTR_TRY(otr_iterate_init(&dual->centre, solver->space));
    }
    double *image = NULL;
    return dual->point ? OTREG_OK
                       : otr_allocate_vectors(solver->space, "the dual ascent", 8,
                                              (double **[]){&dual->point, &image, &dual->gradient,
                                                            &image, &dual->direction, &image,
                                                            &dual->change, &image});
}

/* The deflation takes the memory of the model. It is of no use if H changes. */
static void restart(otreg_solver *solver)
{
    otr_dual_lbfgs *dual = solver->dual_lbfgs;
    otr_model *model = &solver->model;
    otr_basis_release(&model->basis);
    model->has_gram = false;
    int32_t room = otr_model_is_constant(model) ? model->max_directions / 2 : 0;
    dual->lbfgs.max_deflated = room < MAX_DEFLATED ? room : MAX_DEFLATED;
    dual->lbfgs.n_pairs = 0;
    otr_iterate_copy(&dual->centre, &solver->current);
    otr_vector_copy(solver->n, solver->current.u, dual->point);
    otr_vector_copy(solver->n, solver->current.gradient, dual->point + solver->n);
    dual->tau = solver->state.tau;
    dual->directional_derivative = dual->length = 0;
    dual->is_solved = false;
    solver->state.dual_lbfgs_started = true;
}

static otreg_status begin(otreg_solver *solver, otr_search *search)
{
    OTR_TRY(reserve(solver));
    if (!solver->state.dual_lbfgs_started) {
        restart(solver);
    }
    solver->dual_lbfgs->n_restarts = 0;
    search->length = solver->dual_lbfgs->tau;
    search->max_trials = MAX_ITERATIONS;
    return OTREG_OK;
}

static otreg_status move(otreg_solver *solver, double length, bool *moved)
{
    const otr_dual_lbfgs *dual = solver->dual_lbfgs;
    int32_t n = solver->n;
    for (int32_t i = 0; i < n; i++) {
        double p = dual->point[n + i] + (length > 0 ? length * dual->direction[n + i] : 0);
        solver->trial.psi[i] =
            (1 - dual->tau) * dual->centre.psi[i] - 2 * dual->tau / solver->terms.alpha * p;
    }
    return otr_solver_move_trial(solver, moved);
}

static double slope_at(const otreg_solver *solver, double length)
{
    const otr_dual_lbfgs *dual = solver->dual_lbfgs;
    const double *d = dual->direction;
    double sum = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        sum += (solver->trial.u[i] - dual->point[i] - length * d[i]) * d[solver->n + i];
    }
    return otr_space_sum(solver->space, sum);
}

/* Regula falsi on the dual's slope. */
static otreg_status search_line(otreg_solver *solver, bool *found)
{
    otr_dual_lbfgs *dual = solver->dual_lbfgs;
    otr_bracket_end low = {.slope = dual->directional_derivative}, high = {0};
    double length = dual->length;
    for (int count = 1;; count++) {
        OTR_TRY(move(solver, length, found));
        otr_bracket_end here = {.length = length, .slope = *found ? slope_at(solver, length) : 0};
        if (fabs(here.slope) <= wolfe_curvature * dual->directional_derivative ||
            count == MAX_DIAGRAMS) {
            break;
        }
        *(here.slope > 0 ? &low : &high) = here;
        double part = fmin(fmax(low.slope / (low.slope - high.slope), margin), 1 - margin);
        length = high.length > 0 ? low.length + part * (high.length - low.length) : 2 * length;
    }
    otr_vector_add(2 * solver->n, length, dual->direction, dual->point);
    dual->length = length;
    dual->directional_derivative = 0;
    return OTREG_OK;
}

static otreg_status propose(otreg_solver *solver, otr_search *search, bool *found)
{
    otr_dual_lbfgs *dual = solver->dual_lbfgs;
    if (dual->directional_derivative > 0) {
        OTR_TRY(search_line(solver, found));
    }
    if (dual->is_solved && dual->tau < 1) {
        double tau = fmin(growth_of_tau * dual->tau, 1);
        otr_lbfgs_scale_gain(&dual->lbfgs, tau / dual->tau);
        dual->tau = tau;
        dual->length = 0;
    }
    search->length = dual->tau;
    return *found && dual->length > 0 ? OTREG_OK : move(solver, 0, found);
}

/* Sets the gradient at the trial, and learns from its change. */
static void take_gradient(otreg_solver *solver)
{
    otr_dual_lbfgs *dual = solver->dual_lbfgs;
    int32_t n = solver->n;
    otr_vector_copy(2 * n, dual->gradient, dual->change);
    otr_vector_sum(n, solver->trial.u, -1, dual->point, dual->gradient);
    otr_vector_sum(n, solver->trial.gradient, -1, dual->point + n, dual->gradient + n);
    if (dual->length > 0) {
        otr_vector_add(2 * n, -1, dual->gradient, dual->change);
        otr_vector_scale(2 * n, dual->length, dual->direction);
        otr_lbfgs_update(&dual->lbfgs, dual->direction, dual->change);
        dual->length = 0;
    }
}

/* Its first length is Newton's, for the trial's diagram. */
static otreg_status find_direction(otreg_solver *solver, bool *found)
{
    otr_dual_lbfgs *dual = solver->dual_lbfgs;
    otr_lbfgs *lbfgs = &dual->lbfgs;
    otr_iterate *trial = &solver->trial;
    double gain = dual->tau / trial->alpha;
    double *d = dual->direction;
    take_gradient(solver);
    OTR_TRY(otr_transport_copy_laplacian(solver->transport, &trial->laplacian));
    OTR_TRY(otr_lbfgs_deflate(lbfgs, dual->gradient, &trial->laplacian, gain));
    otr_vector_copy(2 * solver->n, dual->gradient, d);
    otr_lbfgs_apply(lbfgs, d);
    otr_laplacian_apply(&trial->laplacian, gain, d + solver->n, solver->scratch[0]);
    double rise = otr_lbfgs_dot(lbfgs, dual->gradient, d);
    double curvature = otr_lbfgs_dot(lbfgs, d, d) + otr_lbfgs_dot(lbfgs, solver->scratch[0], d);
    double asymmetry = fabs(otr_lbfgs_dot(lbfgs, d, dual->gradient) - rise);
    *found = curvature > 0 && asymmetry < most_asymmetry * rise;
    dual->directional_derivative = rise;
    dual->length = rise / curvature;
    double gap = otr_lbfgs_dot(lbfgs, dual->gradient, dual->gradient) / 2;
    otr_bregman distance = otr_iterate_cost_bregman(&dual->centre, trial);
    dual->is_solved = gap <= accuracy * distance.value / dual->tau;
    return OTREG_OK;
}

static otreg_status review(otreg_solver *solver, otr_search *search)
{
    otr_dual_lbfgs *dual = solver->dual_lbfgs;
    bool goes_on = false;
    if (search->outcome >= OTR_TOO_HIGH) {
        search->accepted =
            search->outcome == OTR_DECREASED || solver->trial.r_norm <= solver->options.tolerance;
        OTR_TRY(find_direction(solver, &goes_on));
    }
    if (goes_on) {
        return OTREG_OK;
    }
    otr_secants_release(&dual->lbfgs.deflation);
    solver->state.dual_lbfgs_started = false;
    solver->state.tau =
        search->accepted ? dual->tau : cut_of_tau * fmin(solver->state.tau, dual->tau);
    if (!search->accepted) {
        restart(solver);
        search->length = ++dual->n_restarts < MAX_RESTARTS ? dual->tau : 0;
    }
    return OTREG_OK;
}

otreg_status otr_dual_lbfgs_step(otreg_solver *solver, otr_search *search)
{
    static const otr_path path = {begin, propose, review};
    return otr_search_along(solver, &path, search);
}
