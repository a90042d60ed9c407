#include "solver/proximal/subproblem.h"

#include "linalg/dense.h"

#include <float.h>
#include <math.h>

/* The duality gap at which the model problem counts as solved, relative to its decrease. */
static const double accuracy = 0.3;
/* The Wolfe conditions of the search for the dual's maximum. */
static const double wolfe_increase = 1e-4, wolfe_curvature = 0.7;
/* Past this, a smaller tau is the quicker way. */
enum { MAX_DIAGRAMS = 12 };
/* Relative to the weights. */
static const double rounding_of_weights = 64 * DBL_EPSILON;
/* A gap below this part of J's rounding is closed. */
static const double closed_gap = 1e-3;
/* A gap that rounding leaves open blurs J by this many times itself. */
static const double noise_of_gap = 10;
/* A trial stays between these parts of the bracket, so that it shrinks. */
static const double least_part = 0.01, most_part = 0.9;

/* How good the trial is for the model problem. All are relative to the current iterate. */
typedef struct assessment {
    double primal;
    double gap;      /* from the primal value down to the dual one */
    double slope;    /* of the dual along its step */
    double expected; /* the model's change of J */
    double rounding;
} assessment;

otreg_status otr_subproblem_reserve(otreg_solver *solver)
{
    OTR_RESERVE_STATE(solver, subproblem);
    otr_subproblem *dual = solver->subproblem;
    return dual->s ? OTREG_OK
                   : otr_allocate_vectors(solver->space, "the model problem", 6,
                                          (double **[]){&dual->s, &dual->at.zc, &dual->step.zc,
                                                        &dual->prediction, &dual->last_prediction,
                                                        &dual->image});
}

void otr_subproblem_destroy(otr_subproblem *dual)
{
    if (dual) {
        free(dual->s);
        free(dual);
    }
}

void otr_subproblem_start(otreg_solver *solver, double tau)
{
    otr_subproblem *dual = solver->subproblem;
    dual->gain = tau / solver->current.alpha;
    otr_vector_zero(OTR_MAX_DIRECTIONS, dual->at.c);
    otr_vector_zero(solver->n, dual->at.zc);
    otr_laplacian_apply(&solver->current.laplacian, -tau, solver->current.r, dual->s);
}

/* Solves (I + gain Z' L Z) step.c = Z' s - c. */
static bool solve_for_c(otreg_solver *solver, const otr_laplacian *laplacian)
{
    otr_subproblem *dual = solver->subproblem;
    otr_model *model = &solver->model;
    int32_t k = model->basis.k;
    const double *gram = otr_model_gram(model, laplacian);
    for (size_t entry = 0; entry < otr_packed_size(k); entry++) {
        model->matrix[entry] = dual->gain * gram[entry];
    }
    for (int32_t j = 0; j < k; j++) {
        model->matrix[otr_packed_index(j, j)] += 1;
    }
    otr_basis_project(&model->basis, dual->s, dual->step.c);
    otr_vector_add(k, -1, dual->at.c, dual->step.c);
    return otr_dense_solve_definite(k, model->matrix, dual->step.c);
}

bool otr_subproblem_predict(otreg_solver *solver)
{
    otr_subproblem *dual = solver->subproblem;
    const otr_laplacian *laplacian = &solver->current.laplacian;
    if (!solve_for_c(solver, laplacian)) {
        return false;
    }
    otr_basis_combine(&solver->model.basis, &laplacian->coupled, dual->step.c, dual->step.zc);
    otr_laplacian_apply(laplacian, -dual->gain, dual->step.zc, dual->prediction);
    otr_vector_add(solver->n, 1, dual->s, dual->prediction);
    return true;
}

static bool find_step(otreg_solver *solver, const otr_laplacian *laplacian)
{
    otr_subproblem *dual = solver->subproblem;
    if (!solve_for_c(solver, laplacian)) {
        return false;
    }
    otr_basis_combine(&solver->model.basis, NULL, dual->step.c, dual->step.zc);
    dual->directional_derivative = otr_space_dot(solver->space, dual->step.zc, dual->s) -
                                   otr_vector_dot(solver->model.basis.k, dual->step.c, dual->at.c);
    return true;
}

/* Whether the dual's step, but for a constant, is lost in the rounding of the trial's weights. */
static bool is_below_rounding(const otreg_solver *solver)
{
    const otr_subproblem *dual = solver->subproblem;
    const otr_iterate *trial = &solver->trial;
    double most[] = {solver->size_squared, -INFINITY, -INFINITY};
    for (int32_t i = 0; i < solver->n; i++) {
        most[0] = trial->u[i] > 0 ? otr_max(most[0], fabs(trial->psi[i])) : most[0];
        most[1] = otr_max(most[1], dual->step.zc[i]);
        most[2] = otr_max(most[2], -dual->step.zc[i]);
    }
    otr_space_reduce(solver->space, OTR_MAX, 3, most);
    return dual->gain * (most[1] + most[2]) <= rounding_of_weights * most[0];
}

/* Moves along the dual's step, and the trial's weights with it. */
static void advance(otreg_solver *solver, double tau, double part)
{
    otr_subproblem *dual = solver->subproblem;
    const otr_iterate *current = &solver->current;
    double offset = otr_iterate_offset(current);
    otr_vector_add(solver->model.basis.k, part, dual->step.c, dual->at.c);
    for (int32_t i = 0; i < solver->n; i++) {
        dual->at.zc[i] += part * dual->step.zc[i];
        solver->trial.psi[i] = (current->psi[i] - 2 * offset) -
                               2 * (tau * (current->r[i] - offset) + dual->gain * dual->at.zc[i]);
    }
}

static assessment assess(otreg_solver *solver, double tau)
{
    otr_subproblem *dual = solver->subproblem;
    int32_t k = solver->model.basis.k;
    double h[OTR_MAX_DIRECTIONS];
    otr_vector_sum(solver->n, solver->trial.u, -1, solver->current.u, dual->s);
    otr_basis_project(&solver->model.basis, dual->s, h);
    double change =
        otr_iterate_slope(&solver->current, &solver->trial) + otr_vector_dot(k, h, h) / 2;
    otr_vector_add(k, -1, dual->at.c, h);
    otr_bregman cost = otr_iterate_cost_bregman(&solver->current, &solver->trial);
    return (assessment){change + cost.value / tau, otr_vector_dot(k, h, h) / 2,
                        otr_vector_dot(k, h, dual->step.c), change + cost.value, cost.rounding};
}

/* The search for the dual's maximum along one step. */
typedef struct bracket {
    otr_bracket_end start, low, high;
    double part;
} bracket;

/* Along a step the dual is nearly linear until a cell appears, and then turns down sharply. A
 * search should end just past the turn, where the next step knows of that cell. It goes by turns to
 * the top of a line that joins a parabola, and to where the tangents at the bracket's ends meet. */
static double next_part(const bracket *line, bool was_short)
{
    double width = line->high.length - line->low.length;
    double drop = line->low.slope - line->high.slope;
    double deficit = line->low.change + line->low.slope * width - line->high.change;
    double curved = fmin(2 * deficit / drop, width);
    double offset =
        was_short ? width - deficit / drop : width - curved + curved * line->low.slope / drop;
    double part = offset / width;
    return line->low.length +
           width * (part > 0 && part < 1 ? fmin(fmax(part, least_part), most_part) : 0.5);
}

/* True if the search ends here; else it sets another part. */
static bool ends_at(bracket *line, otr_bracket_end here, double rounding)
{
    double rise = line->start.slope;
    bool has_risen =
        here.change >= line->start.change + wolfe_increase * here.length * rise - rounding;
    if (has_risen && (here.length == 1 || here.slope <= wolfe_curvature * rise)) {
        return true;
    }
    *(has_risen ? &line->low : &line->high) = here;
    line->part = next_part(line, has_risen);
    return false;
}

otreg_status otr_subproblem_solve(otreg_solver *solver, otr_search *search, bool *found)
{
    otr_subproblem *dual = solver->subproblem;
    double tau = search->length;
    otr_subproblem_start(solver, tau);
    *found = find_step(solver, &solver->current.laplacian);
    /* The current cells belong to no point of the dual, so the first step has nothing to beat. */
    bracket line = {.start.change = -INFINITY, .part = 1};
    double taken = 0;
    int n_lost = 0; /* in a row; one may be a constant, which moves no cell */
    for (search->n_diagrams = 1; *found && search->n_diagrams <= MAX_DIAGRAMS;
         search->n_diagrams++) {
        advance(solver, tau, line.part - taken);
        taken = line.part;
        OTR_TRY(otr_solver_move_trial(solver, found));
        if (!*found) {
            return OTREG_OK;
        }
        assessment now = assess(solver, tau);
        search->expected = fmin(now.expected, 0);
        if (now.gap <= -accuracy * now.primal || now.gap <= closed_gap * now.rounding) {
            return OTREG_OK;
        }
        otr_bracket_end here = {taken, now.primal - now.gap, now.slope};
        if (ends_at(&line, here, now.rounding / tau)) {
            OTR_TRY(otr_transport_copy_laplacian(solver->transport, &solver->trial.laplacian));
            *found = find_step(solver, &solver->trial.laplacian);
            n_lost = *found && is_below_rounding(solver) ? n_lost + 1 : 0;
            if (n_lost == 2) {
                search->noise = noise_of_gap * now.gap;
                return OTREG_OK;
            }
            otr_bracket_end start = {0, here.change, dual->directional_derivative};
            line = (bracket){.start = start, .low = start, .part = 1};
            taken = 0;
        }
    }
    *found = false;
    return OTREG_OK;
}
