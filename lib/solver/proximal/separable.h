/* The part of the model that acts on each site alone: a diagonal Hessian and the bounds' penalty.
 *
 * For a change s of one mass it is h(s) = d s^2 / 2 + stiffness / 2 * excess(u + s)^2. Its slope
 * nu = h'(s) is linear below the zone, within it, and above it. */
#ifndef OTR_SOLVER_PROXIMAL_SEPARABLE_H
#define OTR_SOLVER_PROXIMAL_SEPARABLE_H

#include "solver/objective/bounds.h"

typedef struct otr_separable {
    const double *u;
    const double *diagonal;        /* may be NULL; negative entries count as 0 */
    const otr_mass_bounds *bounds; /* may be NULL */
} otr_separable;

typedef enum otr_side { OTR_BELOW = -1, OTR_WITHIN = 0, OTR_ABOVE = 1 } otr_side;

/* One site's h. */
typedef struct otr_term {
    double curvature; /* d */
    double stiffness;
    otr_zone zone; /* of s */
} otr_term;

/* nu = slope * s + offset */
typedef struct otr_line {
    double slope, offset;
} otr_line;

static inline bool otr_separable_is_present(const otr_separable *separable)
{
    return separable->diagonal || separable->bounds;
}

otr_term otr_separable_term(const otr_separable *separable, int32_t i);

/* h'(s) */
double otr_term_at(otr_term term, double s);
/* h(s) - h(0) - h'(0) s */
double otr_term_bregman(otr_term term, double s);
/* The change at which the slope of h is nu; of several, the nearest to s. */
double otr_term_demand(otr_term term, double nu, double s);
/* h(s) + h*(nu) - nu s: never negative, and 0 where nu = h'(s). */
double otr_term_gap(otr_term term, double nu, double s);

otr_line otr_term_line(otr_term term, otr_side side);
/* The side that a multiplier beyond the zone's ends stands for; else the side on which s lies. */
otr_side otr_term_side(otr_term term, double nu, double s);
/* Holds a multiplier that was computed for one side of the zone to that side. */
double otr_term_clip(otr_term term, otr_side side, double nu);

#endif
