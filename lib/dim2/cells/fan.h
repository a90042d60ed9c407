/* The moments of a convex polygon, from the fan of triangles at one corner, its apex. */
#ifndef OTR_DIM2_CELLS_FAN_H
#define OTR_DIM2_CELLS_FAN_H

#include "dim2/cells/cell.h"

/* Sums over the triangles (0, p, q), each term weighted by twice the triangle's area. */
typedef struct otr_fan {
    double weight;
    otr_point first; /* of p + q */
    double second;   /* of |p|^2 + p.q + |q|^2 */
    otr_point reach; /* the largest magnitude of each coordinate */
} otr_fan;

static inline otr_fan otr_fan_with(otr_fan fan, otr_point p, otr_point q, double weight)
{
    otr_point both = otr_plus(p, q);
    return (otr_fan){fan.weight + weight,
                     otr_plus(fan.first, otr_scaled(both, weight)),
                     fan.second + weight * (otr_dot(p, both) + otr_dot(q, q)),
                     {otr_max(fan.reach.x, fabs(q.x)), otr_max(fan.reach.y, fabs(q.y))}};
}

/* Whether the polygon is so few tolerances wide that its corners do not tell its area well enough.
 * The further its site, at -`offset` from the apex, the more that area weighs in the cost. */
static inline bool otr_fan_is_thin(otr_fan fan, otr_point offset, const otr_frame *frame)
{
    double remoteness = otr_dot(offset, offset) / otr_dot(frame->extent, frame->extent);
    double tolerances = otr_min(0x1p18 + 0x1p25 * remoteness, 0x1p33);
    return fan.weight <=
           tolerances * (fan.reach.x * frame->tolerance.y + fan.reach.y * frame->tolerance.x);
}

/* `offset` leads from the pivot to the apex. */
static inline otr_moments otr_fan_moments(otr_fan fan, otr_point offset)
{
    double mass = fan.weight / 2;
    otr_point first = otr_scaled(fan.first, 1.0 / 6);
    return (otr_moments){mass, otr_plus(first, otr_scaled(offset, mass)),
                         fan.second * (1.0 / 12) + 2 * otr_dot(first, offset) +
                             mass * otr_dot(offset, offset)};
}

#endif
