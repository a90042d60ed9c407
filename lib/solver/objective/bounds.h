/* Bounds on the masses, by the augmented Lagrangian (Hestenes, Powell and Rockafellar).
 *
 * The solver minimises J plus the penalty stiffness / 2 * excess^2, where a mass's excess is its
 * distance beyond its zone: its bounds, moved by -multiplier / stiffness. The penalty's slope is
 * the next estimate of the multiplier. */
#ifndef OTR_SOLVER_OBJECTIVE_BOUNDS_H
#define OTR_SOLVER_OBJECTIVE_BOUNDS_H

#include "linalg/site_space.h"

typedef struct otr_mass_bounds {
    const otr_site_space *space;
    int32_t n;
    double slack;          /* a mass this near to its bound is at it */
    double *lower, *upper; /* a missing bound is one that no control comes near */
    double *multiplier;
    double stiffness;

    /* For augmented_lagrangian.c. */
    double min_stiffness, max_stiffness;
    int32_t n_softenings;
    double last_mismatch; /* at the latest update of the multipliers */
} otr_mass_bounds;

typedef struct otr_zone {
    double low, high;
} otr_zone;

/* Refuses bounds that no control of this total mass meets. Release the result with free(). */
otreg_status otr_mass_bounds_create(const otr_site_space *space, double total_mass,
                                    const double *lower, const double *upper,
                                    otr_mass_bounds **bounds);

static inline otr_zone otr_mass_bounds_zone(const otr_mass_bounds *bounds, int32_t i)
{
    double shift = bounds->multiplier[i] / bounds->stiffness;
    return (otr_zone){bounds->lower[i] - shift, bounds->upper[i] - shift};
}

static inline double otr_zone_clamp(otr_zone zone, double mass)
{
    return mass < zone.low ? zone.low : mass > zone.high ? zone.high : mass;
}

static inline double otr_zone_excess(otr_zone zone, double mass)
{
    return mass - otr_zone_clamp(zone, mass);
}

/* How far excess^2 / 2 lies above its tangent at `from`, in a form without cancellation. */
static inline double otr_zone_bregman(otr_zone zone, double from, double to)
{
    double excess = otr_zone_excess(zone, from);
    double change = otr_zone_excess(zone, to) - excess;
    return change * change / 2 - excess * (otr_zone_clamp(zone, to) - otr_zone_clamp(zone, from));
}

/* The multiplier that the optimality conditions allow at this mass, nearest to the one wanted. */
double otr_admissible_multiplier(const otr_mass_bounds *bounds, int32_t i, double mass,
                                 double wanted);
/* The most by which a mass breaks a bound. */
double otr_mass_bounds_violation(const otr_mass_bounds *bounds, const double *u);
/* The most by which a mass breaks a bound, or leaves one that has a multiplier. */
double otr_mass_bounds_mismatch(const otr_mass_bounds *bounds, const double *u);

#endif
