#include "solver/proximal/augmented_lagrangian.h"

#include <float.h>
#include <math.h>

/* Stiffening and softening must not take turns for ever. */
enum { MAX_SOFTENINGS = 8 };
/* The first stiffness, in units of the cost's and of the gradient's; and how far it may grow. */
static const double over_cost = 1e4, over_gradient = 100, stiffness_range = 1e12;
/* It grows unless an update cuts the mismatch to the first part; at its limit, to the second. */
static const double good_fall = 0.1, least_fall = 0.9;

static double spread_of(const otr_site_space *space, const double *x)
{
    double low = INFINITY, high = -INFINITY;
    for (int32_t i = 0; i < space->n; i++) {
        low = fmin(low, x[i]);
        high = fmax(high, x[i]);
    }
    return otr_space_max(space, high) - otr_space_min(space, low);
}

/* A weak penalty would let cells vanish that must come back, which is the slow direction. The first
 * one outweighs both the cost of transport across the domain and the gradient by far. */
void otr_penalty_restart(otreg_solver *solver)
{
    otr_mass_bounds *bounds = solver->bounds;
    double mean_mass = solver->mean_mass;
    double unit = solver->options.alpha * solver->size_squared / mean_mass;
    bounds->stiffness =
        fmax(over_cost * unit,
             over_gradient * spread_of(solver->space, solver->current.gradient) / mean_mass);
    bounds->min_stiffness = unit;
    bounds->max_stiffness = stiffness_range * bounds->stiffness;
    bounds->n_softenings = 0;
    bounds->last_mismatch = INFINITY;
}

/* By how much the rounding of the weights alone may change a mass. */
static double rounding_of_masses(const otr_iterate *iterate)
{
    otr_csr theta = iterate->laplacian.theta;
    double rounding = 0;
    for (int32_t i = 0; i < theta.n; i++) {
        for (int32_t entry = theta.row_start[i]; entry < theta.row_start[i + 1]; entry++) {
            rounding = fmax(rounding, fabs(theta.values[entry] * iterate->psi[i]) + iterate->u[i]);
        }
    }
    return DBL_EPSILON * otr_space_max(iterate->space, rounding);
}

static void take_slopes_as_multipliers(otr_mass_bounds *bounds, const double *u)
{
    for (int32_t i = 0; i < bounds->n; i++) {
        bounds->multiplier[i] =
            bounds->stiffness * otr_zone_excess(otr_mass_bounds_zone(bounds, i), u[i]);
    }
}

static otr_penalty_outcome soften(otr_mass_bounds *bounds, const double *u)
{
    take_slopes_as_multipliers(bounds, u);
    bounds->n_softenings++;
    bounds->stiffness /= 100;
    bounds->last_mismatch = INFINITY;
    return OTR_PENALTY_CHANGED;
}

static otr_penalty_outcome update(otr_mass_bounds *bounds, const double *u, double mismatch)
{
    double fall = mismatch / bounds->last_mismatch;
    bounds->last_mismatch = mismatch;
    take_slopes_as_multipliers(bounds, u);
    if (bounds->stiffness >= bounds->max_stiffness) {
        return fall < least_fall ? OTR_PENALTY_CHANGED : OTR_PENALTY_EXHAUSTED;
    }
    if (fall > good_fall) {
        bounds->stiffness *= 10;
    }
    return OTR_PENALTY_CHANGED;
}

/* The multipliers are updated once r is small beside their change. A stiff penalty magnifies the
 * rounding of the masses, and is softened when that starts to show in r. */
otr_penalty_outcome otr_penalty_update(otreg_solver *solver)
{
    otr_mass_bounds *bounds = solver->bounds;
    const otr_iterate *current = &solver->current;
    double gain = bounds->stiffness / current->alpha;
    double mismatch = otr_mass_bounds_mismatch(bounds, current->u);
    double rounding = 10 * rounding_of_masses(current);
    bool can_soften =
        bounds->stiffness > bounds->min_stiffness && bounds->n_softenings < MAX_SOFTENINGS;
    if (can_soften && mismatch <= fmax(bounds->slack / 2, rounding) &&
        current->r_norm <= gain * rounding) {
        return soften(bounds, current->u);
    }
    double small = fmax(solver->options.tolerance, gain * fmax(mismatch / 10, rounding));
    if (mismatch > bounds->slack / 2 && current->r_norm <= small) {
        return update(bounds, current->u, mismatch);
    }
    return OTR_PENALTY_KEPT;
}
