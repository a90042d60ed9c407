/* Newton's method on the dual of the model problem. It costs diagrams, and no callback. */
#include "solver/proximal/proximal.h"

#include "base/scalar.h"
#include "transport/transport.h"

#include <float.h>
#include <math.h>

/* The duality gap at which the model problem counts as solved, beside its decrease. */
static const double accuracy = 0.3;
/* The Wolfe conditions of the search for the dual's maximum. */
static const double wolfe_increase = 1e-4, wolfe_curvature = 0.7;
/* Past this, a smaller tau is the quicker way. */
enum { MAX_DIAGRAMS = 12 };

/* How good the trial is for the model problem. All are relative to the current iterate. */
typedef struct assessment {
    double primal;
    double gap;      /* from the primal value down to the dual one */
    double slope;    /* of the dual along its step */
    double expected; /* the model's change of J */
    double rounding;
} assessment;

void otr_model_start_dual(otreg_solver *solver, double tau)
{
    otr_dual *dual = &solver->dual;
    dual->gain = tau / solver->current.alpha;
    otr_dual_rest(dual);
    otr_laplacian_apply(&solver->current.laplacian, -tau, solver->current.r, dual->s);
}

/* What the dual's whole step adds to a weight, but for a constant. `tau` is 0 after the first. */
static double weight_step(const otreg_solver *solver, double tau, int32_t i)
{
    const otr_dual *dual = &solver->dual;
    return -2 * (tau * solver->current.r[i] + dual->gain * (dual->step.zc[i] + dual->step.nu[i]));
}

/* Raises an empty cell's multiplier so that it comes back no further than to its neighbour's
 * centroid. Only a first step may move a multiplier against Newton's direction: the others must
 * ascend. */
static void hold_back(otreg_solver *solver, const otr_iterate *from, double tau, int32_t i)
{
    otr_dual *dual = &solver->dual;
    otr_term term = otr_separable_term(&dual->separable, i);
    double nu = dual->at.nu[i] + dual->step.nu[i];
    double highest = tau > 0 ? otr_term_at(term, solver->total_mass) : dual->at.nu[i];
    if (nu >= highest) {
        return;
    }
    otr_entry_weight entry = otr_entries_find(&solver->entries, i);
    double too_far = (from->psi[i] - entry.weight) +
                     (weight_step(solver, tau, i) - weight_step(solver, tau, entry.neighbour));
    if (too_far > 0) {
        double held = fmin(nu + too_far / (2 * dual->gain), highest);
        dual->rise += otr_term_gap(term, nu, dual->s[i]) - otr_term_gap(term, held, dual->s[i]);
        dual->step.nu[i] = held - dual->at.nu[i];
    }
}

/* Newton's step from the diagram that the transport holds, or else from the current iterate. */
static otreg_status find_step(otreg_solver *solver, otr_iterate *from, double tau, bool *found)
{
    if (!otr_separable_is_present(&solver->dual.separable)) {
        return otr_dual_find_step(&solver->dual, &from->laplacian, found);
    }
    OTR_TRY(otr_dual_find_step_by_active_sets(&solver->dual, &from->laplacian, found));
    if (!*found || from->laplacian.coupled.n == solver->n) {
        return OTREG_OK;
    }
    if (from == &solver->current) {
        otr_solver_put_back(solver);
    }
    OTR_TRY(otr_entries_load(&solver->entries, solver->transport, from));
    for (int32_t i = 0; i < solver->n; i++) {
        if (from->u[i] == 0) {
            hold_back(solver, from, from == &solver->current ? tau : 0, i);
        }
    }
    return OTREG_OK;
}

/* Whether the dual's step is lost in the rounding of the trial's weights. */
static bool is_below_rounding(const otreg_solver *solver)
{
    const otr_iterate *trial = &solver->trial;
    double size = solver->size_squared;
    double largest = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        size = trial->u[i] > 0 ? otr_max(size, fabs(trial->psi[i])) : size;
        largest = otr_max(largest, fabs(weight_step(solver, 0, i) - weight_step(solver, 0, 0)));
    }
    return otr_space_max(solver->space, largest) <=
           64 * DBL_EPSILON * otr_space_max(solver->space, size);
}

/* Moves along the dual's step, and the trial's weights with it. */
static void advance(otreg_solver *solver, double tau, double part)
{
    otr_dual *dual = &solver->dual;
    const otr_iterate *current = &solver->current;
    double *psi = solver->trial.psi;
    double offset = otr_iterate_offset(current);
    otr_vector_add(dual->model->basis.k, part, dual->step.c, dual->at.c);
    for (int32_t i = 0; i < solver->n; i++) {
        dual->at.zc[i] += part * dual->step.zc[i];
        psi[i] = (current->psi[i] - 2 * offset) -
                 2 * (tau * (current->r[i] - offset) + dual->gain * dual->at.zc[i]);
    }
    for (int32_t i = 0; otr_separable_is_present(&dual->separable) && i < solver->n; i++) {
        dual->at.nu[i] += part * dual->step.nu[i];
        double at_rest = otr_term_at(otr_separable_term(&dual->separable, i), 0);
        psi[i] -= 2 * dual->gain * (dual->at.nu[i] - at_rest);
    }
}

static assessment assess(otreg_solver *solver, double tau)
{
    otr_dual *dual = &solver->dual;
    int32_t k = dual->model->basis.k;
    double h[OTR_MAX_DIRECTIONS];
    otr_vector_sum(solver->n, solver->trial.u, -1, solver->current.u, dual->s);
    otr_basis_project(&dual->model->basis, dual->s, h);
    double change =
        otr_iterate_slope(&solver->current, &solver->trial) + otr_vector_dot(k, h, h) / 2;
    otr_vector_add(k, -1, dual->at.c, h);
    double gap = otr_vector_dot(k, h, h) / 2;
    double slope = otr_vector_dot(k, h, dual->step.c);
    for (int32_t i = 0; otr_separable_is_present(&dual->separable) && i < solver->n; i++) {
        otr_term term = otr_separable_term(&dual->separable, i);
        change += otr_term_bregman(term, dual->s[i]);
        gap += otr_term_gap(term, dual->at.nu[i], dual->s[i]);
        slope +=
            (dual->s[i] - otr_term_demand(term, dual->at.nu[i], dual->s[i])) * dual->step.nu[i];
    }
    otr_bregman cost = otr_iterate_cost_bregman(&solver->current, &solver->trial);
    return (assessment){change + cost.value / tau, gap, slope, change + cost.value, cost.rounding};
}

/* The search for the dual's maximum along one step. */
typedef struct ascent {
    otr_mark start, low, high;
    double part;
} ascent;

/* Along a step the dual is nearly linear until a cell appears, and then turns down sharply. A
 * search should end just past the turn, where the next step knows of that cell. It goes by turns to
 * the top of a line that joins a parabola, and to where the tangents at the bracket's ends meet. */
static double next_part(const ascent *line, bool was_short)
{
    double width = line->high.length - line->low.length;
    double drop = line->low.slope - line->high.slope;
    double deficit = line->low.change + line->low.slope * width - line->high.change;
    double curved = fmin(2 * deficit / drop, width);
    double offset =
        was_short ? width - deficit / drop : width - curved + curved * line->low.slope / drop;
    double part = offset / width;
    return line->low.length + width * (part > 0 && part < 1 ? fmin(fmax(part, 0.01), 0.9) : 0.5);
}

/* True if the search ends here; else it sets another part. */
static bool ends_at(ascent *line, otr_mark here, double rounding)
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

otreg_status otr_model_solve(otreg_solver *solver, otr_search *search, bool *found)
{
    otr_dual *dual = &solver->dual;
    double tau = search->length;
    otr_model_start_dual(solver, tau);
    OTR_TRY(find_step(solver, &solver->current, tau, found));
    /* The current cells belong to no point of the dual, so the first step has nothing to beat. */
    ascent line = {.start.change = -INFINITY, .part = 1};
    double taken = 0;
    int n_lost = 0; /* in a row; one may be a constant, which moves the multipliers but no cell */
    for (search->effort = 1; *found && search->effort <= MAX_DIAGRAMS; search->effort++) {
        advance(solver, tau, line.part - taken);
        taken = line.part;
        OTR_TRY(otr_solver_move_trial(solver, found));
        if (!*found) {
            return OTREG_OK;
        }
        assessment now = assess(solver, tau);
        search->expected = fmin(now.expected, 0);
        if (now.gap <= -accuracy * now.primal || now.gap <= 1e-3 * now.rounding) {
            return OTREG_OK;
        }
        otr_mark here = {taken, now.primal - now.gap, now.slope};
        if (ends_at(&line, here, now.rounding / tau)) {
            OTR_TRY(otr_transport_copy_laplacian(solver->transport, &solver->trial.laplacian));
            OTR_TRY(find_step(solver, &solver->trial, tau, found));
            n_lost = *found && dual->is_exact && is_below_rounding(solver) ? n_lost + 1 : 0;
            if (n_lost == 2) {
                search->noise = 10 * now.gap;
                return OTREG_OK;
            }
            otr_mark start = {0, here.change, dual->rise};
            line = (ascent){.start = start, .low = start, .part = 1};
            taken = 0;
        }
    }
    *found = false;
    return OTREG_OK;
}
