/* Points, vectors and boxes for code that knows the dimension as a number. In the plane the third
 * coordinate is 0, so that only loads and stores need that number. */
#ifndef OTR_SPATIAL_COORDINATES_H
#define OTR_SPATIAL_COORDINATES_H

#include "base/scalar.h"

#include <math.h>
#include <stddef.h>

enum { OTR_MAX_DIMENSION = 3 };

typedef struct otr_coords {
    double x[OTR_MAX_DIMENSION];
} otr_coords;

typedef struct otr_aabb {
    otr_coords low, high;
} otr_aabb;

static inline otr_coords otr_coords_at(int dimension, const double *points, size_t i)
{
    const double *x = points + (size_t)dimension * i;
    return (otr_coords){{x[0], x[1], dimension > 2 ? x[2] : 0}};
}

static inline void otr_coords_put(int dimension, double *points, size_t i, otr_coords a)
{
    for (int axis = 0; axis < dimension && axis < OTR_MAX_DIMENSION; axis++) {
        points[(size_t)dimension * i + (size_t)axis] = a.x[axis];
    }
}

static inline otr_coords otr_coords_plus(otr_coords a, otr_coords b)
{
    return (otr_coords){{a.x[0] + b.x[0], a.x[1] + b.x[1], a.x[2] + b.x[2]}};
}

static inline otr_coords otr_coords_minus(otr_coords a, otr_coords b)
{
    return (otr_coords){{a.x[0] - b.x[0], a.x[1] - b.x[1], a.x[2] - b.x[2]}};
}

static inline otr_coords otr_coords_scaled(otr_coords a, double factor)
{
    return (otr_coords){{a.x[0] * factor, a.x[1] * factor, a.x[2] * factor}};
}

static inline double otr_coords_dot(otr_coords a, otr_coords b)
{
    return a.x[0] * b.x[0] + a.x[1] * b.x[1] + a.x[2] * b.x[2];
}

/* hypot() is slow, and needed only where the square underflows or overflows. */
static inline double otr_coords_length(otr_coords a)
{
    double square = otr_coords_dot(a, a);
    return square > 0x1p-900 && square < 0x1p900 ? sqrt(square)
                                                 : hypot(hypot(a.x[0], a.x[1]), a.x[2]);
}

/* Of n points that fill a box with these sides. Where it is thinner, they crowd along the others.
 */
static inline double otr_mean_spacing(otr_coords sides, double n)
{
    const double *side = sides.x;
    double longest = otr_max(otr_max(side[0], side[1]), side[2]);
    double largest_face = otr_max(side[0] * side[1], otr_max(side[0], side[1]) * side[2]);
    return otr_max(otr_max(longest / n, sqrt(largest_face / n)),
                   cbrt(side[0] * side[1] * side[2] / n));
}

static inline void otr_aabb_include(otr_aabb *box, otr_coords a)
{
    for (int axis = 0; axis < OTR_MAX_DIMENSION; axis++) {
        box->low.x[axis] = otr_min(box->low.x[axis], a.x[axis]);
        box->high.x[axis] = otr_max(box->high.x[axis], a.x[axis]);
    }
}

#endif
