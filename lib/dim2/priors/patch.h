/* A polynomial density on one triangle, linear or cubic, and its exact integrals. */
#ifndef OTR_DIM2_PRIORS_PATCH_H
#define OTR_DIM2_PRIORS_PATCH_H

#include "dim2/priors/integral.h"
#include "dim2/priors/polynomial.h"
#include "dim2/shapes/element.h"

typedef struct otr_patch {
    const otr_element *triangle;
    otr_point corners[3]; /* in local coordinates */
    int n_terms;
    const double *terms;
} otr_patch;

/* From the triangle's corner 0 to the other two. */
typedef struct otr_patch_axes {
    otr_point origin, sides[2];
    double scale; /* 1 over their cross product; 0 if rounded corners will not do */
} otr_patch_axes;

static inline otr_patch_axes otr_axes_of(const otr_frame *frame, const otr_patch *patch)
{
    otr_point first = otr_minus(patch->corners[1], patch->corners[0]);
    otr_point second = otr_minus(patch->corners[2], patch->corners[0]);
    double twice_area = otr_cross(first, second);
    double error_bound = otr_area_error(frame, first) + otr_area_error(frame, second);
    return (otr_patch_axes){patch->corners[0],
                            {first, second},
                            twice_area > OTR_SAFE_WIDTH * error_bound ? 1 / twice_area : 0};
}

static inline otr_patch_point otr_patch_locate(const otr_patch_axes *axes, otr_point at,
                                               otr_point pivot)
{
    otr_point offset = otr_minus(at, axes->origin);
    double v = otr_max(otr_cross(offset, axes->sides[1]) * axes->scale, 0);
    double w = otr_max(otr_cross(axes->sides[0], offset) * axes->scale, 0);
    return (otr_patch_point){otr_minus(at, pivot), {otr_max(1 - v - w, 0), v, w}};
}

/* Of the whole triangle, about a point in local coordinates. */
otr_moments otr_patch_moments(const otr_patch *patch, otr_point about);

/* Adds a region that lies within the triangle, with its edges. */
void otr_add_patch(otr_integral *integral, const otr_region *region, const otr_patch *patch);

#endif
