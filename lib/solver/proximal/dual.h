/* The dual of the model problem, and Newton's step on it.
 *
 * Its unknowns are a coefficient c for each direction, and a multiplier nu for each site if the
 * model has a separable part. They stand for the change Z c + nu - nu(at rest) of the gradient, and
 * move xi by `gain` = tau / alpha times that. At the solution c = Z' s and nu = h'(s), where s is
 * the change of the masses. */
#ifndef OTR_SOLVER_PROXIMAL_DUAL_H
#define OTR_SOLVER_PROXIMAL_DUAL_H

#include "solver/proximal/model.h"
#include "solver/proximal/separable.h"

typedef struct otr_dual_point {
    double c[OTR_MAX_DIRECTIONS];
    double *zc; /* Z c */
    double *nu;
} otr_dual_point;

typedef struct otr_dual {
    const otr_site_space *space;
    int32_t n;
    otr_model *model;
    otr_separable separable;
    double gain;

    otr_dual_point at;
    double *s; /* at that point */

    otr_dual_point step;
    double *linear_s; /* after the step, were the masses linear in xi */
    double rise;      /* of the dual along the step, to first order */
    bool is_exact;    /* no multiplier was clipped */

    double *work[4]; /* free between steps */
    signed char *side;
} otr_dual;

/* Only `model`, `separable` and `gain` are left to set. On failure it must still be released. */
otreg_status otr_dual_init(otr_dual *dual, const otr_site_space *space);
void otr_dual_release(otr_dual *dual);

/* Goes to the point that leaves the gradient as it is. */
void otr_dual_rest(otr_dual *dual);
/* Newton's step from `at` and `s`, for the diagram with this L: without a separable part, and with.
 */
otreg_status otr_dual_find_step(otr_dual *dual, const otr_laplacian *laplacian, bool *found);
otreg_status otr_dual_find_step_by_active_sets(otr_dual *dual, const otr_laplacian *laplacian,
                                               bool *found);
/* Only c and linear_s of the first. */
bool otr_dual_predict(otr_dual *dual, const otr_laplacian *laplacian);

/* Solves (I + gain K) step.c = Z' s - c, for a packed K. */
bool otr_dual_solve_for_c(otr_dual *dual, const double *packed, const double *s);
/* linear_s = s - gain L change */
void otr_dual_respond(otr_dual *dual, const otr_laplacian *laplacian, const double *change);
/* The share of step.c in the rise. */
double otr_dual_rise_in_c(const otr_dual *dual);

#endif
