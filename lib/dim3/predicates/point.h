/* Points and vectors of space, and boxes round them. */
#ifndef OTR_DIM3_PREDICATES_POINT_H
#define OTR_DIM3_PREDICATES_POINT_H

#include "spatial/coordinates.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct otr3_point {
    double x, y, z;
} otr3_point;

static inline otr3_point otr3_point_at(const double *coordinates, size_t i)
{
    return (otr3_point){coordinates[3 * i], coordinates[3 * i + 1], coordinates[3 * i + 2]};
}

static inline void otr3_put_point(double *coordinates, size_t i, otr3_point point)
{
    coordinates[3 * i] = point.x;
    coordinates[3 * i + 1] = point.y;
    coordinates[3 * i + 2] = point.z;
}

static inline otr_coords otr3_coords_of(otr3_point a)
{
    return (otr_coords){{a.x, a.y, a.z}};
}

static inline double otr3_coordinate(otr3_point a, int axis)
{
    return axis == 0 ? a.x : axis == 1 ? a.y : a.z;
}

/* The point with one coordinate replaced. */
static inline otr3_point otr3_with_coordinate(otr3_point a, int axis, double value)
{
    return (otr3_point){axis == 0 ? value : a.x, axis == 1 ? value : a.y, axis == 2 ? value : a.z};
}

static inline otr3_point otr3_plus(otr3_point a, otr3_point b)
{
    return (otr3_point){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline otr3_point otr3_minus(otr3_point a, otr3_point b)
{
    return (otr3_point){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline otr3_point otr3_scaled(otr3_point a, double factor)
{
    return (otr3_point){a.x * factor, a.y * factor, a.z * factor};
}

static inline double otr3_dot(otr3_point a, otr3_point b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline otr3_point otr3_cross(otr3_point a, otr3_point b)
{
    return (otr3_point){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double otr3_length(otr3_point a)
{
    double square = otr3_dot(a, a);
    return square > 0x1p-900 && square < 0x1p900 ? sqrt(square) : hypot(hypot(a.x, a.y), a.z);
}

/* The next three work on each coordinate, which must not be NaN. */
static inline otr3_point otr3_abs(otr3_point a)
{
    return (otr3_point){fabs(a.x), fabs(a.y), fabs(a.z)};
}

static inline otr3_point otr3_lower(otr3_point a, otr3_point b)
{
    return (otr3_point){a.x < b.x ? a.x : b.x, a.y < b.y ? a.y : b.y, a.z < b.z ? a.z : b.z};
}

static inline otr3_point otr3_upper(otr3_point a, otr3_point b)
{
    return (otr3_point){a.x > b.x ? a.x : b.x, a.y > b.y ? a.y : b.y, a.z > b.z ? a.z : b.z};
}

static inline double otr3_largest(otr3_point a)
{
    double larger = a.x > a.y ? a.x : a.y;
    return larger > a.z ? larger : a.z;
}

/* The cross product with its terms added: for magnitudes, a bound on those of otr3_cross(). */
static inline otr3_point otr3_cross_size(otr3_point a, otr3_point b)
{
    return (otr3_point){a.y * b.z + a.z * b.y, a.z * b.x + a.x * b.z, a.x * b.y + a.y * b.x};
}

static inline bool otr3_same_point(otr3_point a, otr3_point b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

/* Lexicographically. */
static inline bool otr3_precedes(otr3_point a, otr3_point b)
{
    return 4 * ((a.x < b.x) - (a.x > b.x)) + 2 * ((a.y < b.y) - (a.y > b.y)) + (a.z < b.z) > 0;
}

typedef struct otr3_bounds {
    otr3_point low, high;
} otr3_bounds;

static inline otr3_bounds otr3_no_bounds(void)
{
    return (otr3_bounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline void otr3_bounds_include(otr3_bounds *bounds, otr3_point point)
{
    bounds->low = otr3_lower(bounds->low, point);
    bounds->high = otr3_upper(bounds->high, point);
}

static inline bool otr3_bounds_meet(otr3_bounds a, otr3_bounds b)
{
    return otr3_largest(otr3_upper(otr3_minus(a.low, b.high), otr3_minus(b.low, a.high))) <= 0;
}

#endif
