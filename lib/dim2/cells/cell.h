/* One Laguerre cell within the convex domain. */
#ifndef OTR_DIM2_CELLS_CELL_H
#define OTR_DIM2_CELLS_CELL_H

#include "dim2/predicates/half_plane.h"

/* Edge k runs from corner k to the next, counterclockwise. */
typedef struct otr_cell_edge {
    otr_point start; /* local coordinates, within the frame's tolerance */
    int32_t across;  /* a site in Hilbert order, or ~k for side k of the domain */
    int32_t slot;    /* the triangulation's number for this edge, as seen from this cell */
} otr_cell_edge;

/* In exact arithmetic it is strictly convex and has an area, or it has no edges at all. */
typedef struct otr_cell {
    const otr_sites *sites;
    const otr_domain *domain;
    int32_t site;    /* in Hilbert order */
    otr_point pivot; /* of its moments, in local coordinates: as a rule the site */
    int32_t n_edges;
    otr_cell_edge *edges;
    size_t capacity;
} otr_cell;

static inline otr_half_plane otr_cell_half_plane(const otr_cell *cell, int32_t k)
{
    return otr_half_plane_towards(cell->domain, cell->edges[k].across);
}

/* Integrals over a cell, with x and its pivot a in local coordinates. */
typedef struct otr_moments {
    double mass;     /* of rho */
    otr_point first; /* of (x - a) rho */
    double second;   /* of |x - a|^2 rho */
} otr_moments;

/* For rho = 1. The area is positive however thin the cell. */
otr_moments otr_cell_moments(const otr_cell *cell);

/* Sums over the triangles (0, p, q) of a fan, each term weighted by twice the triangle's area. */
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
 * The further its site, at -`offset` from the apex, the more that area weighs in the cost.
 * The width in tolerances is what keeps 12 digits of the total mass, and of the total cost. */
static inline bool otr_fan_is_thin(otr_fan fan, otr_point offset, const otr_frame *frame)
{
    double remoteness = otr_dot(offset, offset) / otr_dot(frame->extent, frame->extent);
    const double near = 0x1p18, per_remoteness = 0x1p25, at_most = 0x1p33;
    double tolerances = otr_min(near + per_remoteness * remoteness, at_most);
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
