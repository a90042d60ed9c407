/* The convex polygon that the cells divide. */
#ifndef OTR_DIM2_PREDICATES_DOMAIN_H
#define OTR_DIM2_PREDICATES_DOMAIN_H

#include "dim2/predicates/frame.h"

#include <otreg/status.h>
#include <stdint.h>

typedef struct otr_domain {
    int32_t n_sides;
    otr_point *corners; /* strictly convex, counterclockwise; the first is repeated at the end */
    int32_t *labels; /* the negative number by which callers know the side that leaves a corner */
    otr_frame frame;
    double area;
} otr_domain;

/* Makes the convex hull of n checked points, or refuses them, as `name`, for want of an area.
 * The side that leaves point k counterclockwise gets the label -1 - k. */
otreg_status otr_domain_init(otr_domain *domain, const char *name, int32_t n, const double *points);

/* Whether a point lies in it or on its boundary, exactly. */
bool otr_domain_holds(const otr_domain *domain, otr_point point);

/* Also for a zeroed domain, and after a failed init. */
void otr_domain_release(otr_domain *domain);

#endif
