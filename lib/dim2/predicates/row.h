/* A half-plane in floating point, and the semi-static filters that settle nearly every predicate
 * (Shewchuk, Discrete Comput. Geom. 18, 1997).
 *
 * Seen from the site d, with y = x - lift d, each half-plane is 2 normal.y <= height:
 *
 *     against the site b:    normal = b - d,     height = lift |b - d|^2 - (weight_b - weight_d)
 *     along a line through p:  the outward normal, height = 2 normal.(p - lift d)
 *
 * Three such rows (normal, height) have a determinant. It is positive if the corner of the first
 * two lies inside the third; for the three sites of a triangle, if d is in conflict with it. */
#ifndef OTR_DIM2_PREDICATES_ROW_H
#define OTR_DIM2_PREDICATES_ROW_H

#include "dim2/predicates/point.h"
#include "exact/error_bound.h"
#include "spatial/sites.h"

/* Seen from the cell of one site: where that site has less power than `neighbour`, or, if
 * `neighbour` is negative, what lies left of the line from `from` to `to`, which are in the
 * caller's coordinates. Functions on half-planes take NULL for the sites if none is a bisector. */
typedef struct otr_half_plane {
    int32_t neighbour;
    otr_point from, to;
    int32_t part, parts; /* 0 parts, but for otr_grid_line() */
} otr_half_plane;

static inline otr_half_plane otr_left_of(otr_point from, otr_point to)
{
    return (otr_half_plane){-1, from, to, 0, 0};
}

/* What lies at most part / parts of the way from `from` to `to`, which differ in one coordinate.
 * The borders of pixels are such fractions, and seldom doubles. */
static inline otr_half_plane otr_grid_line(otr_point from, otr_point to, int32_t part,
                                           int32_t parts)
{
    return (otr_half_plane){-1, from, to, part, parts};
}

/* The unit vector from `from` to `to` of a grid line. */
static inline otr_point otr_grid_direction(const otr_half_plane *line)
{
    return (otr_point){(line->to.x > line->from.x) - (line->to.x < line->from.x),
                       (line->to.y > line->from.y) - (line->to.y < line->from.y)};
}

/* The point lift d, from which rows are measured. */
static inline otr_point otr_row_origin(const otr_sites *sites, int32_t site)
{
    return sites ? otr_scaled(sites->site[site].at, sites->lift) : (otr_point){0, 0};
}

typedef struct otr_row {
    otr_point normal; /* each coordinate within 1 roundoff */
    double height;    /* within 5 roundoffs of `size` */
    double size;
} otr_row;

static inline otr_row otr_row_of_site(otr_site own, otr_site neighbour, double lift)
{
    otr_point normal = otr_minus(neighbour.at, own.at);
    double lifted = lift * otr_dot(normal, normal), advantage = neighbour.weight - own.weight;
    return (otr_row){normal, lifted - advantage, lifted + fabs(advantage)};
}

static inline otr_row otr_row_of_line(otr_point origin, otr_point from, otr_point to)
{
    otr_point normal = {to.y - from.y, from.x - to.x};
    otr_point reach = otr_scaled(otr_minus(from, origin), 2);
    return (otr_row){normal, otr_dot(normal, reach),
                     fabs(normal.x * reach.x) + fabs(normal.y * reach.y)};
}

/* The sum of the magnitudes of the two terms of a cross product. */
static inline double otr_cross_size(otr_point a, otr_point b)
{
    return fabs(a.x * b.y) + fabs(a.y * b.x) + OTR_TINY;
}

static inline otr_estimate otr_estimate_cross(otr_point a, otr_point b)
{
    return (otr_estimate){otr_cross(a, b), 5 * OTR_ROUNDOFF * otr_cross_size(a, b)};
}

/* Each term takes 5 roundoffs from its height, 4 from its cross product and 3 from the rest. */
static inline otr_estimate otr_estimate_determinant(otr_row a, otr_row b, otr_row c)
{
    double value = a.height * otr_cross(b.normal, c.normal) +
                   b.height * otr_cross(c.normal, a.normal) +
                   c.height * otr_cross(a.normal, b.normal);
    double size = (a.size + OTR_TINY) * otr_cross_size(b.normal, c.normal) +
                  (b.size + OTR_TINY) * otr_cross_size(c.normal, a.normal) +
                  (c.size + OTR_TINY) * otr_cross_size(a.normal, b.normal);
    return (otr_estimate){value, 13 * OTR_ROUNDOFF * size};
}

/* Twelve digits, and so far from underflow that products and quotients of these keep them. */
static inline bool otr_is_accurate(otr_estimate estimate)
{
    double size = fabs(estimate.value);
    return (size > 0x1p42 * estimate.error) & (size > 0x1p-300) & (size < 0x1p300);
}

/* From the determinant of three rows, and the cross products of the middle one with the others. */
static inline bool otr_edge_ratio(otr_estimate determinant, otr_estimate before, otr_estimate after,
                                  double *ratio)
{
    *ratio = fabs(determinant.value / (2 * before.value * after.value));
    return otr_is_accurate(determinant) + otr_is_accurate(before) + otr_is_accurate(after) == 3;
}

/* The length of b's border between a and c over that of its normal. False if it is not accurate. */
static inline bool otr_estimate_edge(otr_row a, otr_row b, otr_row c, double *ratio)
{
    return otr_edge_ratio(otr_estimate_determinant(a, b, c), otr_estimate_cross(a.normal, b.normal),
                          otr_estimate_cross(b.normal, c.normal), ratio);
}

/* base + y for the y at which the borders of a and b meet, and a bound on the error of each
 * coordinate, which is large or NaN where they are nearly parallel. `base` may be rounded once. */
static inline otr_point otr_estimate_corner(otr_point base, otr_row a, otr_row b, otr_point *error)
{
    double half = 0.5 / otr_cross(a.normal, b.normal);
    otr_point y = {(a.height * b.normal.y - b.height * a.normal.y) * half,
                   (b.height * a.normal.x - a.height * b.normal.x) * half};
    /* `half` is off by 4 roundoffs times this, as long as that is far below 1. */
    double condition = 2 * fabs(half) * otr_cross_size(a.normal, b.normal);
    double roundoff = condition < 0x1p40 ? OTR_ROUNDOFF : INFINITY;
    double a_size = a.size + OTR_TINY, b_size = b.size + OTR_TINY;
    otr_point size = {a_size * fabs(b.normal.y) + b_size * fabs(a.normal.y) + OTR_TINY * OTR_TINY,
                      a_size * fabs(b.normal.x) + b_size * fabs(a.normal.x) + OTR_TINY * OTR_TINY};
    double from_size = 9 * fabs(half), from_y = 4 * condition + 3;
    error->x = roundoff * (from_size * size.x + from_y * fabs(y.x) + 2 * fabs(base.x));
    error->y = roundoff * (from_size * size.y + from_y * fabs(y.y) + 2 * fabs(base.y));
    return otr_plus(base, y);
}

#endif
