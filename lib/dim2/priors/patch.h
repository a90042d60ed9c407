/* A polynomial density on one triangle, linear or cubic, and its exact integrals. */
#ifndef OTR_DIM2_PRIORS_PATCH_H
#define OTR_DIM2_PRIORS_PATCH_H

#include "dim2/priors/integral.h"
#include "dim2/shapes/element.h"

/* The coefficients are those of the Bernstein basis, and none is negative. For a linear density
 * they are its values at the corners. */
enum { OTR_LINEAR_TERMS = 3, OTR_CUBIC_TERMS = 10 };

typedef struct otr_patch {
    const otr_element *triangle;
    otr_point corners[3]; /* in local coordinates */
    int n_terms;
    const double *terms;
} otr_patch;

/* Of the whole triangle, about a point in local coordinates. */
otr_moments otr_patch_moments(const otr_patch *patch, otr_point about);

/* Adds a region that lies within the triangle, with its edges. */
void otr_add_patch(otr_integral *integral, const otr_region *region, const otr_patch *patch);

/* The answer of a filter that cannot tell. */
enum { OTR_UNCERTAIN = -1 };

/* Adds the triangle's overlap with a region, clipped in plain doubles. Returns a bit for each of
 * its sides that bounds the overlap; or OTR_UNCERTAIN, with nothing added, if rounding might
 * matter. */
int otr_add_clipped_patch(otr_integral *integral, const otr_region *region, const otr_patch *patch);

#endif
