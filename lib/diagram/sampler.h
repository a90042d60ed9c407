/* Takes the values of a host's density function, batch by batch, and checks them. */
#ifndef OTR_DIAGRAM_SAMPLER_H
#define OTR_DIAGRAM_SAMPLER_H

#include "diagram/prior.h"

/* Zeroed at first, but for the first three. */
typedef struct otr_sampler {
    otreg_density_fn density;
    void *user;
    int dimension;
    double floor, least; /* of all values so far: otr_rounding_floor(), and the most negative */
    otr_coords least_at;
} otr_sampler;

/* A negative value becomes 0. */
otreg_status otr_sample(otr_sampler *sampler, int32_t n, const double *points, double *values);
/* After the last batch: refuses a value that was negative by more than rounding. */
otreg_status otr_sampler_finish(const otr_sampler *sampler);

#endif
