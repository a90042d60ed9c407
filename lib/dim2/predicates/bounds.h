/* The bounding box of some points. */
#ifndef OTR_DIM2_PREDICATES_BOUNDS_H
#define OTR_DIM2_PREDICATES_BOUNDS_H

#include "dim2/predicates/point.h"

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
