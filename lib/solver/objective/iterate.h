/* A diagram with g evaluated at its masses, and how J changes from one to another.
 *
 * With phi = alpha/2 W_2^2(u_d, .), the slope of phi in the masses is alpha psi / 2, and that of J
 * is alpha r. A function's Bregman distance is its height above its tangent at another control. */
#ifndef OTR_SOLVER_OBJECTIVE_ITERATE_H
#define OTR_SOLVER_OBJECTIVE_ITERATE_H

#include "linalg/work_vectors.h"
#include "solver/objective/bounds.h"
#include "solver/objective/penalty.h"
#include "transport/transport.h"

/* What the solver knows of J in addition to g. */
typedef struct otr_terms {
    double alpha;
    otr_mass_bounds bounds;
    otr_penalty penalty;
    double mean_mass;
    double *resolution; /* the least change of each mass that weights in doubles are sure to make */
} otr_terms;

typedef struct otr_iterate {
    const otr_site_space *space;
    int32_t n;
    double *psi, *u;
    double cost;     /* W */
    double mean_psi; /* like every mean here, weighted by u */
    otr_laplacian laplacian;

    double g;
    double *gradient;
    double alpha;
    double objective; /* J */
    double *r;        /* with the penalty's slope, and without multipliers */
    double mean_r, r_norm;
    double error;     /* max |r_i| with the best admissible multipliers: what the caller sees */
    double violation; /* of the bounds, at most */
} otr_iterate;

typedef struct otr_bregman {
    double value;
    double trapezoid; /* its estimate from the slopes at both ends */
    double rounding;  /* of the function's values */
    bool is_noisy;
} otr_bregman;

typedef struct otr_change {
    double value;    /* of J */
    double rounding; /* a change below this says nothing */
    double drift;    /* the relative change of g's curvature on the way: 0 for a quadratic */
    bool is_noisy;   /* the values of g contradict its slopes, by little */
    double distance; /* the cost's Bregman distance: positive if any mass has moved */
} otr_change;

/* For a zeroed iterate, which must be released even on failure. */
otreg_status otr_iterate_init(otr_iterate *iterate, const otr_site_space *space);
void otr_iterate_release(otr_iterate *iterate);
/* All but L. */
void otr_iterate_copy(otr_iterate *copy, const otr_iterate *iterate);

/* Whether psi is in the range that a transport takes. */
bool otr_iterate_has_weights(const otr_iterate *iterate);
/* Reads the masses and the cost of a transport whose weights are psi. */
otreg_status otr_iterate_read_cells(otr_iterate *iterate, otreg_transport *transport);
/* Derives all that follows from g and its gradient. False if that is not finite. */
bool otr_iterate_derive(otr_iterate *iterate, const otr_terms *terms);

/* The multiplier of a bound that leaves the least residual. */
double otr_iterate_multiplier(const otr_iterate *iterate, const otr_terms *terms, int32_t i);
/* r_i with that multiplier; or 0 if a tiny mass is right to the resolution, by the penalty or by
 * g's `diagonal`, which may be NULL. */
double otr_iterate_residual(const otr_iterate *iterate, const otr_terms *terms,
                            const double *diagonal, int32_t i);
/* A lower bound on otr_terms.resolution, for any iterate. */
double otr_least_resolution(const otr_site_space *space, const otr_terms *terms);

/* The resolution of each mass at this iterate, which must hold its L. */
void otr_iterate_get_resolution(const otr_iterate *iterate, const otr_terms *terms,
                                double *resolution);
/* Sets the violation, and `error` to the largest residual. */
void otr_iterate_measure_error(otr_iterate *iterate, const otr_terms *terms,
                               const double *diagonal);
/* The constant in r that only says that the weights have a needless offset. It changes no cell, so
 * a step need not damp it. Any other constant is damped, or it would cost the weights their digits.
 */
double otr_iterate_offset(const otr_iterate *iterate);

/* alpha r . (to.u - from.u). Like the next, it needs only the cells of `to`. */
double otr_iterate_slope(const otr_iterate *from, const otr_iterate *to);
otr_bregman otr_iterate_cost_bregman(const otr_iterate *from, const otr_iterate *to);
/* Stays accurate where the difference of the two values of J has lost all its digits. */
otr_change otr_iterate_change(const otr_iterate *from, const otr_iterate *to,
                              const otr_penalty *penalty);

#endif
