/* Points, vectors and bounding boxes of the plane. */
#ifndef OTR_DIM2_PREDICATES_POINT_H
#define OTR_DIM2_PREDICATES_POINT_H

#include "spatial/coordinates.h"

#include <stdbool.h>

typedef struct otr_point {
    double x, y;
} otr_point;

/* The record of spatial/sites.h. */
typedef struct otr_site {
    otr_point at;
    double weight;
} otr_site;

static inline otr_point otr_point_at(const double *coordinates, size_t i)
{
    return (otr_point){coordinates[2 * i], coordinates[2 * i + 1]};
}

static inline void otr_put_point(double *coordinates, size_t i, otr_point point)
{
    coordinates[2 * i] = point.x;
    coordinates[2 * i + 1] = point.y;
}

static inline otr_point otr_plus(otr_point a, otr_point b)
{
    return (otr_point){a.x + b.x, a.y + b.y};
}

static inline otr_point otr_minus(otr_point a, otr_point b)
{
    return (otr_point){a.x - b.x, a.y - b.y};
}

static inline otr_point otr_scaled(otr_point a, double factor)
{
    return (otr_point){a.x * factor, a.y * factor};
}

static inline double otr_dot(otr_point a, otr_point b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double otr_cross(otr_point a, otr_point b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double otr_length(otr_point a)
{
    double square = otr_dot(a, a);
    return square > 0x1p-900 && square < 0x1p900 ? sqrt(square) : hypot(a.x, a.y);
}

static inline otr_coords otr_coords_of(otr_point a)
{
    return (otr_coords){{a.x, a.y, 0}};
}

static inline bool otr_same_point(otr_point a, otr_point b)
{
    return a.x == b.x && a.y == b.y;
}

/* From left to right, then upwards. */
static inline bool otr_precedes(otr_point a, otr_point b)
{
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

typedef struct otr_bounds {
    otr_point low, high;
} otr_bounds;

static inline otr_bounds otr_no_bounds(void)
{
    return (otr_bounds){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

static inline void otr_bounds_include(otr_bounds *bounds, otr_point point)
{
    bounds->low = (otr_point){otr_min(bounds->low.x, point.x), otr_min(bounds->low.y, point.y)};
    bounds->high = (otr_point){otr_max(bounds->high.x, point.x), otr_max(bounds->high.y, point.y)};
}

static inline otr_point otr_bounds_centre(otr_bounds bounds)
{
    return otr_scaled(otr_plus(bounds.low, bounds.high), 0.5);
}

/* Half of each side. */
static inline otr_point otr_bounds_half(otr_bounds bounds)
{
    return otr_scaled(otr_minus(bounds.high, bounds.low), 0.5);
}

#endif
