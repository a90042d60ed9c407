/* Bounds on the masses. */
#ifndef OTR_SOLVER_OBJECTIVE_BOUNDS_H
#define OTR_SOLVER_OBJECTIVE_BOUNDS_H

#include "base/scalar.h"
#include "linalg/site_space.h"

typedef struct otr_mass_bounds {
    double *lower, *upper; /* infinite where no control comes near them; both NULL for none */
    double tolerance;      /* a mass this near to its bound is at it */
} otr_mass_bounds;

/* Refuses bounds that no control of this total mass meets. Release them with free(lower). */
otreg_status otr_mass_bounds_init(otr_mass_bounds *bounds, const otr_site_space *space,
                                  double total_mass, const double *lower, const double *upper);

/* Masses of this total, nearly equal but well within any bounds, and about `smallest` at the least.
 * Returns the least of them. */
double otr_find_inner_masses(const otr_mass_bounds *bounds, const otr_site_space *space,
                             double total_mass, double smallest, double *masses);

/* The multiplier that the optimality conditions allow at this mass, nearest to the one wanted. */
static inline double otr_admissible_multiplier(const otr_mass_bounds *bounds, int32_t i,
                                               double mass, double wanted)
{
    bool is_at_bound = bounds->lower && (wanted > 0 ? bounds->upper[i] - mass
                                                    : mass - bounds->lower[i]) <= bounds->tolerance;
    return is_at_bound ? wanted : 0;
}

/* By how much a mass breaks its bounds. */
static inline double otr_bound_violation(const otr_mass_bounds *bounds, int32_t i, double mass)
{
    return bounds->lower ? otr_max(otr_max(bounds->lower[i] - mass, mass - bounds->upper[i]), 0)
                         : 0;
}

#endif
