/* The penalty on one mass u with the volume v: h(u) = coefficient v f(u / v), where f(s) is
 * s^m / (m - 1) for the exponent m > 1, and s log s for m = 1. */
#ifndef OTR_SOLVER_OBJECTIVE_PENALTY_H
#define OTR_SOLVER_OBJECTIVE_PENALTY_H

#include "linalg/site_space.h"

typedef struct otr_penalty {
    double coefficient, exponent;
    double *volumes;   /* NULL for no penalty: then all that follows gives 0 */
    double least_mass; /* stands in for less, where a derivative is infinite at 0 */
} otr_penalty;

/* Checks and copies what the caller gave. Release it with free(volumes). */
otreg_status otr_penalty_init(otr_penalty *penalty, const otr_site_space *space, double coefficient,
                              double exponent, const double *volumes);

double otr_penalty_value(const otr_penalty *penalty, int32_t i, double mass);
double otr_penalty_slope(const otr_penalty *penalty, int32_t i, double mass);
double otr_penalty_curvature(const otr_penalty *penalty, int32_t i, double mass);
/* The height of h at `to` above its tangent at `from`. */
double otr_penalty_bregman(const otr_penalty *penalty, int32_t i, double from, double to);
/* The mass that minimises h less this slope. There must be a penalty. */
double otr_penalty_mass_at(const otr_penalty *penalty, int32_t i, double slope);

#endif
