/* Points and vectors of the plane. */
#ifndef OTR_GEOMETRY_POINT_H
#define OTR_GEOMETRY_POINT_H

#include <stddef.h>

typedef struct otr_point {
    double x, y;
} otr_point;

static inline otr_point otr_point_at(const double *coordinates, size_t i)
{
    return (otr_point){coordinates[2 * i], coordinates[2 * i + 1]};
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

#endif
