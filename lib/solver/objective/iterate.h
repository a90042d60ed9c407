/* A diagram with g evaluated at its masses, and how J changes from one to another.
 *
 * With phi = alpha/2 W_2^2(u_d, .), the slope of phi in the masses is alpha psi / 2, and that of J
 * is alpha r. A function's Bregman distance is its height above its tangent at another control. */
#ifndef OTR_SOLVER_OBJECTIVE_ITERATE_H
#define OTR_SOLVER_OBJECTIVE_ITERATE_H

#include "linalg/work_vectors.h"
#include "solver/objective/bounds.h"
#include "transport/transport.h"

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
    double *r;        /* with the slope of the bounds' penalty */
    double mean_r, r_norm;
    double error; /* max |r_i| with the best admissible multipliers: what the caller sees */
    double violation, penalty; /* of the bounds */
} otr_iterate;

typedef struct otr_bregman {
    double value;
    double trapezoid; /* its estimate from the slopes at both ends */
    double rounding;  /* of the function's values */
} otr_bregman;

typedef struct otr_change {
    double value;    /* of J plus the penalty */
    double rounding; /* a change below this says nothing */
    double drift;    /* the relative change of g's curvature on the way: 0 for a quadratic */
    double distance; /* the cost's Bregman distance: positive if any mass has moved */
} otr_change;

/* On failure it must still be released. It starts out zeroed. */
otreg_status otr_iterate_init(otr_iterate *iterate, const otr_site_space *space);
void otr_iterate_release(otr_iterate *iterate);

/* Whether psi is within the range that a transport takes. */
bool otr_iterate_has_weights(const otr_iterate *iterate);
/* Reads the masses and the cost from the transport, which holds the iterate's weights. */
otreg_status otr_iterate_read_cells(otr_iterate *iterate, otreg_transport *transport);
/* Derives J, r and the norms from g and the cells. False if they overflow. `bounds` may be NULL. */
bool otr_iterate_derive(otr_iterate *iterate, double alpha, const otr_mass_bounds *bounds);
/* The admissible multiplier that leaves the least residual. */
double otr_iterate_multiplier(const otr_iterate *iterate, const otr_mass_bounds *bounds, int32_t i);
/* r with those multipliers; without any for NULL. */
void otr_iterate_get_residual(const otr_iterate *iterate, const otr_mass_bounds *bounds, double *r);
/* The constant in r that only says that the weights have a needless offset. It changes no cell, so
 * a step need not damp it. Any other constant is damped, or it would cost the weights their digits.
 */
double otr_iterate_offset(const otr_iterate *iterate);

/* alpha r . (to.u - from.u). Like the next, it needs only the cells of `to`. */
double otr_iterate_slope(const otr_iterate *from, const otr_iterate *to);
otr_bregman otr_iterate_cost_bregman(const otr_iterate *from, const otr_iterate *to);
/* Stays accurate where the difference of the two values of J has lost all its digits. */
otr_change otr_iterate_change(const otr_iterate *from, const otr_iterate *to,
                              const otr_mass_bounds *bounds);

#endif
