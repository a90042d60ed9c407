#include "solver/penalty.h"

#include <float.h>
#include <math.h>

/* Stiffening and softening must not take turns for ever. */
enum { MAX_SOFTENINGS = 8 };

static double spread_of(int32_t n, const double *x)
{
    double low = x[0];
    double high = x[0];
    for (int32_t i = 1; i < n; i++) {
        low = fmin(low, x[i]);
        high = fmax(high, x[i]);
    }
    return high - low;
}

/* A weak penalty would let cells vanish that must come back, which is the slow direction. The first
 * one outweighs both the cost of transport across the domain and the gradient by far. */
void otr_penalty_restart(otreg_solver *solver)
{
    otr_mass_bounds *bounds = solver->bounds;
    double mean_mass = solver->total_mass / solver->n;
    double unit = solver->options.alpha * solver->size_squared / mean_mass;
    bounds->stiffness =
        fmax(1e4 * unit, 100 * spread_of(solver->n, solver->current.gradient) / mean_mass);
    bounds->min_stiffness = unit;
    bounds->max_stiffness = 1e12 * bounds->stiffness;
    bounds->n_softenings = 0;
    bounds->last_mismatch = INFINITY;
}

/* By how much the rounding of the weights alone may change a mass. */
static double grain_of_masses(const otr_iterate *iterate)
{
    otr_csr theta = iterate->laplacian.theta;
    double grain = 0;
    for (int32_t i = 0; i < theta.n; i++) {
        for (int32_t entry = theta.row_start[i]; entry < theta.row_start[i + 1]; entry++) {
            grain = fmax(grain, fabs(theta.values[entry] * iterate->psi[i]) + iterate->u[i]);
        }
    }
    return DBL_EPSILON * grain;
}

static void take_slopes_as_multipliers(otr_mass_bounds *bounds, const double *u)
{
    for (int32_t i = 0; i < bounds->n; i++) {
        bounds->multiplier[i] =
            bounds->stiffness * otr_zone_excess(otr_mass_bounds_zone(bounds, i), u[i]);
    }
}

static otr_penalty_news soften(otr_mass_bounds *bounds, const double *u)
{
    take_slopes_as_multipliers(bounds, u);
    bounds->n_softenings++;
    bounds->stiffness /= 100;
    bounds->last_mismatch = INFINITY;
    return OTR_PENALTY_CHANGED;
}

static otr_penalty_news update(otr_mass_bounds *bounds, const double *u, double mismatch)
{
    double fall = mismatch / bounds->last_mismatch;
    bounds->last_mismatch = mismatch;
    take_slopes_as_multipliers(bounds, u);
    if (bounds->stiffness >= bounds->max_stiffness) {
        return fall < 0.9 ? OTR_PENALTY_CHANGED : OTR_PENALTY_EXHAUSTED;
    }
    if (fall > 0.1) {
        bounds->stiffness *= 10;
    }
    return OTR_PENALTY_CHANGED;
}

/* The multipliers are updated once r is small beside their change. A stiff penalty magnifies the
 * rounding of the masses, and is softened when that starts to show in r. */
otr_penalty_news otr_penalty_tend(otreg_solver *solver)
{
    otr_mass_bounds *bounds = solver->bounds;
    const otr_iterate *current = &solver->current;
    double gain = bounds->stiffness / current->alpha;
    double mismatch = otr_mass_bounds_mismatch(bounds, current->u);
    double grain = 10 * grain_of_masses(current);
    bool can_soften =
        bounds->stiffness > bounds->min_stiffness && bounds->n_softenings < MAX_SOFTENINGS;
    if (can_soften && mismatch <= fmax(bounds->slack / 2, grain) &&
        current->r_norm <= gain * grain) {
        return soften(bounds, current->u);
    }
    double small = fmax(solver->options.tolerance, gain * fmax(mismatch / 10, grain));
    if (mismatch > bounds->slack / 2 && current->r_norm <= small) {
        return update(bounds, current->u, mismatch);
    }
    return OTR_PENALTY_KEPT;
}
