/* The certified bound on J - J*. */
#include "solver/solver.h"

#include <math.h>

/* g lies above its tangent and the bounds above their multipliers' plane, which leaves a linear
 * objective. One diagram minimises that: docs/methods.md. */
otreg_status otr_solver_gap(otreg_solver *solver, double *gap)
{
    const otr_iterate *current = &solver->current;
    otr_iterate *trial = &solver->trial;
    double *r = solver->scratch;
    otr_iterate_get_residual(current, solver->bounds, r);
    otr_vector_sum(solver->n, current->psi, -2, r, trial->psi);
    bool moved = false;
    OTR_TRY(otr_solver_move_trial(solver, &moved));
    otr_solver_put_back(solver);
    if (!moved) {
        *gap = INFINITY;
        return OTREG_OK;
    }
    otr_bregman distance = otr_iterate_cost_bregman(current, trial);
    double sum = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        sum -= current->alpha * r[i] * (trial->u[i] - current->u[i]);
        double multiplier = otr_iterate_multiplier(current, solver->bounds, i);
        if (multiplier != 0) {
            double bound = multiplier > 0 ? solver->bounds->upper[i] : solver->bounds->lower[i];
            sum += multiplier * (bound - current->u[i]);
        }
    }
    sum = otr_space_sum(solver->space, sum) + (distance.rounding - distance.value);
    *gap = isnan(sum) ? INFINITY : fmax(sum, 0);
    return OTREG_OK;
}

static otreg_status get_gap(otreg_solver *solver, void *gap)
{
    if (solver->options.curvature == OTREG_CURVATURE_ANY) {
        return OTR_REFUSE("the gap needs a convex g: see otreg_solver_set_curvature()");
    }
    if (!otr_solver_read_weights(solver) || solver->new_bounds ||
        solver->current.alpha != solver->options.alpha) {
        return OTR_REFUSE("the solver has no iterate for the present weights, alpha and bounds: "
                          "solve, step or evaluate first");
    }
    return otr_solver_gap(solver, gap);
}

otreg_status otreg_solver_get_gap(otreg_solver *solver, double *gap)
{
    OTR_REQUIRE(gap);
    return otr_solver_run(solver, get_gap, gap);
}
