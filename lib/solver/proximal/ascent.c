#include "solver/proximal/ascent.h"

#include "solver/proximal/lbfgs.h"

#include <math.h>

/* tau grows by the first once the duality gap is below the second times the proximal term. */
static const double growth_of_tau = 1.5, accuracy = 1;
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

typedef struct otr_ascent {
    otr_lbfgs lbfgs;
    otr_iterate centre;
    double tau;
    double *point, *gradient, *direction, *change; /* each with its image */
    double rise;    /* of the dual along the direction; 0 if there is none */
    double length;  /* to try along it; then, that taken, if the gain is still the same */
    bool is_solved; /* for this tau */
    int32_t n_restarts;
} otr_ascent;

void otr_ascent_destroy(otr_ascent *ascent)
{
    if (ascent) {
        otr_lbfgs_release(&ascent->lbfgs);
        otr_iterate_release(&ascent->centre);
        free(ascent->point);
        free(ascent);
    }
}

static otreg_status reserve(otreg_solver *solver)
{
    OTR_RESERVE_STATE(solver, ascent);
    otr_ascent *ascent = solver->ascent;
    if (!ascent->lbfgs.scratch) {
        OTR_TRY(otr_lbfgs_init(&ascent->lbfgs, solver->space));
    }
    if (!ascent->centre.psi) {
        OTR_TRY(otr_iterate_init(&ascent->centre, solver->space));
    }
    double *image = NULL;
    return ascent->point ? OTREG_OK
                         : otr_allocate_vectors(
                               solver->space, "the dual ascent", 8,
                               (double **[]){&ascent->point, &image, &ascent->gradient, &image,
                                             &ascent->direction, &image, &ascent->change, &image});
}

/* The deflation takes the memory of the model. It is of no use if H changes. */
static void restart(otreg_solver *solver)
{
    otr_ascent *ascent = solver->ascent;
    otr_model *model = &solver->model;
    otr_basis_release(&model->basis);
    model->has_gram = false;
    int32_t room = otr_model_is_constant(model) ? model->max_directions / 2 : 0;
    ascent->lbfgs.max_deflated = room < MAX_DEFLATED ? room : MAX_DEFLATED;
    ascent->lbfgs.n_pairs = 0;
    otr_iterate_copy(&ascent->centre, &solver->current);
    otr_vector_copy(solver->n, solver->current.u, ascent->point);
    otr_vector_copy(solver->n, solver->current.gradient, ascent->point + solver->n);
    ascent->tau = solver->state.tau;
    ascent->rise = ascent->length = 0;
    ascent->is_solved = false;
    solver->state.is_ascending = true;
}

static otreg_status begin(otreg_solver *solver, otr_search *search)
{
    OTR_TRY(reserve(solver));
    if (!solver->state.is_ascending) {
        restart(solver);
    }
    solver->ascent->n_restarts = 0;
    search->length = solver->ascent->tau;
    search->max_trials = MAX_ITERATIONS;
    return OTREG_OK;
}

static otreg_status move(otreg_solver *solver, double length, bool *moved)
{
    const otr_ascent *ascent = solver->ascent;
    int32_t n = solver->n;
    for (int32_t i = 0; i < n; i++) {
        double p = ascent->point[n + i] + (length > 0 ? length * ascent->direction[n + i] : 0);
        solver->trial.psi[i] =
            (1 - ascent->tau) * ascent->centre.psi[i] - 2 * ascent->tau / solver->terms.alpha * p;
    }
    return otr_solver_move_trial(solver, moved);
}

static double slope_at(const otreg_solver *solver, double length)
{
    const otr_ascent *ascent = solver->ascent;
    const double *d = ascent->direction;
    double sum = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        sum += (solver->trial.u[i] - ascent->point[i] - length * d[i]) * d[solver->n + i];
    }
    return otr_space_sum(solver->space, sum);
}

/* Regula falsi on the dual's slope. */
static otreg_status search_line(otreg_solver *solver, bool *found)
{
    otr_ascent *ascent = solver->ascent;
    otr_mark low = {.slope = ascent->rise}, high = {0};
    double length = ascent->length;
    for (int count = 1;; count++) {
        OTR_TRY(move(solver, length, found));
        otr_mark here = {.length = length, .slope = *found ? slope_at(solver, length) : 0};
        if (fabs(here.slope) <= wolfe_curvature * ascent->rise || count == MAX_DIAGRAMS) {
            break;
        }
        *(here.slope > 0 ? &low : &high) = here;
        double part = fmin(fmax(low.slope / (low.slope - high.slope), margin), 1 - margin);
        length = high.length > 0 ? low.length + part * (high.length - low.length) : 2 * length;
    }
    otr_vector_add(2 * solver->n, length, ascent->direction, ascent->point);
    ascent->length = length;
    ascent->rise = 0;
    return OTREG_OK;
}

static otreg_status propose(otreg_solver *solver, otr_search *search, bool *found)
{
    otr_ascent *ascent = solver->ascent;
    if (ascent->rise > 0) {
        OTR_TRY(search_line(solver, found));
    }
    if (ascent->is_solved && ascent->tau < 1) {
        double tau = fmin(growth_of_tau * ascent->tau, 1);
        otr_lbfgs_scale_gain(&ascent->lbfgs, tau / ascent->tau);
        ascent->tau = tau;
        ascent->length = 0;
    }
    search->length = ascent->tau;
    return *found && ascent->length > 0 ? OTREG_OK : move(solver, 0, found);
}

/* Sets the gradient at the trial, and learns from its change. */
static void take_gradient(otreg_solver *solver)
{
    otr_ascent *ascent = solver->ascent;
    int32_t n = solver->n;
    otr_vector_copy(2 * n, ascent->gradient, ascent->change);
    otr_vector_sum(n, solver->trial.u, -1, ascent->point, ascent->gradient);
    otr_vector_sum(n, solver->trial.gradient, -1, ascent->point + n, ascent->gradient + n);
    if (ascent->length > 0) {
        otr_vector_add(2 * n, -1, ascent->gradient, ascent->change);
        otr_vector_scale(2 * n, ascent->length, ascent->direction);
        otr_lbfgs_update(&ascent->lbfgs, ascent->direction, ascent->change);
        ascent->length = 0;
    }
}

/* Its first length is Newton's, for the trial's diagram. */
static otreg_status find_direction(otreg_solver *solver, bool *found)
{
    otr_ascent *ascent = solver->ascent;
    otr_lbfgs *lbfgs = &ascent->lbfgs;
    otr_iterate *trial = &solver->trial;
    double gain = ascent->tau / trial->alpha;
    double *d = ascent->direction;
    take_gradient(solver);
    OTR_TRY(otr_transport_copy_laplacian(solver->transport, &trial->laplacian));
    OTR_TRY(otr_lbfgs_deflate(lbfgs, ascent->gradient, &trial->laplacian, gain));
    otr_vector_copy(2 * solver->n, ascent->gradient, d);
    otr_lbfgs_apply(lbfgs, d);
    otr_laplacian_apply(&trial->laplacian, gain, d + solver->n, solver->scratch[0]);
    double rise = otr_lbfgs_dot(lbfgs, ascent->gradient, d);
    double curvature = otr_lbfgs_dot(lbfgs, d, d) + otr_lbfgs_dot(lbfgs, solver->scratch[0], d);
    double asymmetry = fabs(otr_lbfgs_dot(lbfgs, d, ascent->gradient) - rise);
    *found = curvature > 0 && asymmetry < most_asymmetry * rise;
    ascent->rise = rise;
    ascent->length = rise / curvature;
    double gap = otr_lbfgs_dot(lbfgs, ascent->gradient, ascent->gradient) / 2;
    otr_bregman distance = otr_iterate_cost_bregman(&ascent->centre, trial);
    ascent->is_solved = gap <= accuracy * distance.value / ascent->tau;
    return OTREG_OK;
}

static otreg_status review(otreg_solver *solver, otr_search *search)
{
    otr_ascent *ascent = solver->ascent;
    bool goes_on = false;
    if (search->outcome >= OTR_TOO_HIGH) {
        search->accepted =
            search->outcome == OTR_DECREASED || solver->trial.r_norm <= solver->options.tolerance;
        OTR_TRY(find_direction(solver, &goes_on));
    }
    if (goes_on) {
        return OTREG_OK;
    }
    otr_secants_release(&ascent->lbfgs.deflation);
    solver->state.is_ascending = false;
    solver->state.tau =
        search->accepted ? ascent->tau : cut_of_tau * fmin(solver->state.tau, ascent->tau);
    if (!search->accepted) {
        restart(solver);
        search->length = ++ascent->n_restarts < MAX_RESTARTS ? ascent->tau : 0;
    }
    return OTREG_OK;
}

otreg_status otr_ascent_step(otreg_solver *solver, otr_search *search)
{
    static const otr_path path = {begin, propose, review};
    return otr_search_along(solver, &path, search);
}
