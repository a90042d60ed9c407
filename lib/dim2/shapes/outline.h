/* The corners of a closed polygon, without its repeated and collinear vertices. */
#ifndef OTR_DIM2_SHAPES_OUTLINE_H
#define OTR_DIM2_SHAPES_OUTLINE_H

#include "dim2/predicates/domain.h"

typedef struct otr_outline_corner {
    otr_point at;
    int32_t vertex; /* the caller's index, for messages */
} otr_outline_corner;

/* Side k runs from corner k to the next. The orientation is the caller's. */
typedef struct otr_outline {
    int32_t n;
    otr_outline_corner *corners;
} otr_outline;

/* For checked vertices that are not all on one line. Refuses a polygon that doubles back.
 * Whatever the status, the corners are the caller's to free. */
otreg_status otr_outline_init(otr_outline *outline, int32_t n_vertices, const double *vertices);

/* Whether it runs once round its own convex hull. */
bool otr_outline_is_hull(const otr_outline *outline, const otr_domain *hull);

#endif
