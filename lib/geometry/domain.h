/* The convex polygon that the cells divide, and the frame in which they are measured. */
#ifndef OTR_GEOMETRY_DOMAIN_H
#define OTR_GEOMETRY_DOMAIN_H

#include "geometry/point.h"

#include <otreg/status.h>
#include <stdbool.h>
#include <stdint.h>

/* Local coordinates: centred on the domain, so that map coordinates lose no digits, and turned
 * along it if it is a slanted sliver, so that its width keeps them too. */
typedef struct otr_frame {
    otr_point origin;
    otr_point axis; /* a unit vector; (1, 0) unless `turned` */
    bool turned;
    otr_point extent;    /* the sides of the domain's box, in local coordinates */
    otr_point tolerance; /* no computed corner is further off than this, in each coordinate */
} otr_frame;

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
/* Also for a zeroed domain, and after a failed init. */
void otr_domain_release(otr_domain *domain);

/* Within the frame's tolerance for points of the domain. */
otr_point otr_to_local(const otr_frame *frame, otr_point global);
otr_point otr_to_global(const otr_frame *frame, otr_point local);
/* For a difference of two points. */
otr_point otr_direction_to_global(const otr_frame *frame, otr_point local);

#endif
