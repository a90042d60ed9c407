/* Sums of moments, by the parallel axis theorem. */
#ifndef OTR_DIM2_PRIORS_MOMENTS_H
#define OTR_DIM2_PRIORS_MOMENTS_H

#include "dim2/shapes/clipper.h"

static inline void otr_moments_add(otr_moments *sum, otr_moments term)
{
    sum->mass += term.mass;
    sum->first = otr_plus(sum->first, term.first);
    sum->second += term.second;
}

typedef struct otr_batch_moments {
    double mass[OTR_BATCH], x[OTR_BATCH], y[OTR_BATCH], second[OTR_BATCH];
} otr_batch_moments;

/* An initialiser would become a string instruction, which is slow to start. */
static inline void otr_batch_moments_clear(otr_batch_moments *sums)
{
    OTR_EACH_IN_BATCH (lane) {
        sums->mass[lane] = sums->x[lane] = sums->y[lane] = sums->second[lane] = 0;
    }
}

static inline void otr_batch_moments_add(otr_batch_moments *sums, int lane, otr_moments term)
{
    sums->mass[lane] += term.mass;
    sums->x[lane] += term.first.x;
    sums->y[lane] += term.first.y;
    sums->second[lane] += term.second;
}

static inline otr_moments otr_batch_moments_sum(const otr_batch_moments *sums)
{
    return (otr_moments){otr_batch_sum(sums->mass),
                         {otr_batch_sum(sums->x), otr_batch_sum(sums->y)},
                         otr_batch_sum(sums->second)};
}

/* The same integrals about another point, from which `offset` leads to the present one. */
static inline otr_moments otr_moments_shifted(otr_moments moments, otr_point offset)
{
    return (otr_moments){moments.mass, otr_plus(moments.first, otr_scaled(offset, moments.mass)),
                         moments.second + 2 * otr_dot(moments.first, offset) +
                             moments.mass * otr_dot(offset, offset)};
}

/* Integrals about their own centre of mass. They are joined and shifted without cancellation. */
typedef struct otr_central_moments {
    double mass;
    otr_point centre;
    double inertia;
} otr_central_moments;

static inline otr_central_moments otr_centred(otr_moments moments, otr_point pivot)
{
    if (moments.mass == 0) {
        return (otr_central_moments){0};
    }
    otr_point offset = {moments.first.x / moments.mass, moments.first.y / moments.mass};
    return (otr_central_moments){moments.mass, otr_plus(pivot, offset),
                                 moments.second - otr_dot(moments.first, offset)};
}

static inline otr_moments otr_moments_about(otr_central_moments central, otr_point pivot)
{
    return otr_moments_shifted((otr_moments){central.mass, {0, 0}, central.inertia},
                               otr_minus(central.centre, pivot));
}

static inline otr_central_moments otr_joined(otr_central_moments a, otr_central_moments b)
{
    otr_central_moments heavy = a.mass < b.mass ? b : a, light = a.mass < b.mass ? a : b;
    if (light.mass == 0) {
        return heavy;
    }
    double mass = heavy.mass + light.mass, fraction = light.mass / mass;
    otr_point gap = otr_minus(light.centre, heavy.centre);
    return (otr_central_moments){mass, otr_plus(heavy.centre, otr_scaled(gap, fraction)),
                                 heavy.inertia + light.inertia +
                                     heavy.mass * fraction * otr_dot(gap, gap)};
}

#endif
