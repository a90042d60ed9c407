/* The certified bound on J - J*. */
#include "solver/solver.h"

#include <math.h>

/* The penalty lies above its tangent too, and the bounds above their multipliers' plane. That
 * leaves a linear objective, which one diagram minimises. */
static otreg_status gap_by_diagram(otreg_solver *solver, double *gap)
{
    const otr_iterate *current = &solver->current;
    const otr_mass_bounds *bounds = &solver->terms.bounds;
    otr_iterate *trial = &solver->trial;
    double *r = solver->scratch[0];
    double sum = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        double multiplier = otr_iterate_multiplier(current, &solver->terms, i);
        r[i] = multiplier != 0 ? 0 : current->r[i];
        trial->psi[i] = current->psi[i] - 2 * r[i];
        if (multiplier != 0) {
            sum +=
                multiplier * ((multiplier > 0 ? bounds->upper : bounds->lower)[i] - current->u[i]);
        }
    }
    bool moved = false;
    OTR_TRY(otr_solver_move_trial(solver, &moved));
    otr_solver_restore_weights(solver);
    *gap = INFINITY;
    if (moved) {
        otr_bregman distance = otr_iterate_cost_bregman(current, trial);
        for (int32_t i = 0; i < solver->n; i++) {
            sum -= current->alpha * r[i] * (trial->u[i] - current->u[i]);
        }
        *gap = otr_space_sum(solver->space, sum) + (distance.rounding - distance.value);
    }
    return OTREG_OK;
}

/* Or the cost is replaced by its tangent, and the penalty is minimised site by site: Fenchel's gap.
 */
static double gap_by_penalty(const otreg_solver *solver)
{
    const otr_iterate *current = &solver->current;
    const otr_terms *terms = &solver->terms;
    double sum = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        double u = current->u[i];
        double slope = -current->gradient[i] - current->alpha * current->psi[i] / 2;
        double best = otr_penalty_mass_at(&terms->penalty, i, slope);
        if (terms->bounds.lower) {
            best = otr_min(otr_max(best, terms->bounds.lower[i]), terms->bounds.upper[i]);
        }
        sum -= current->alpha * current->r[i] * (best - u) +
               otr_penalty_bregman(&terms->penalty, i, u, best);
    }
    return otr_space_sum(solver->space, sum) + otr_iterate_cost_bregman(current, current).rounding;
}

/* A convex g lies above its tangent: docs/methods.md. */
otreg_status otr_solver_gap(otreg_solver *solver, double *gap)
{
    double least = INFINITY;
    OTR_TRY(gap_by_diagram(solver, &least));
    if (solver->terms.penalty.volumes) {
        double other = gap_by_penalty(solver);
        least = isfinite(other) ? fmin(least, other) : least;
    }
    *gap = isnan(least) ? INFINITY : fmax(least, 0);
    return OTREG_OK;
}

static otreg_status get_gap(otreg_solver *solver, void *gap)
{
    if (solver->options.curvature == OTREG_CURVATURE_ANY) {
        return OTR_REFUSE("the gap needs a convex g: see otreg_solver_set_curvature()");
    }
    if (!otr_solver_read_weights(solver) || solver->new_terms ||
        solver->current.alpha != solver->terms.alpha) {
        return OTR_REFUSE(
            "the solver has no iterate for the present weights, alpha, bounds and penalty: "
            "solve, step or evaluate first");
    }
    return otr_solver_gap(solver, gap);
}

otreg_status otreg_solver_get_gap(otreg_solver *solver, double *gap)
{
    OTR_REQUIRE(solver);
    OTR_TRY(otr_space_check_pointer(solver->space, "gap", gap));
    return otr_solver_run(solver, get_gap, gap);
}
