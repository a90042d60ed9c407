/* The corners of a closed polygon, without its repeated and collinear vertices. */
#ifndef OTR_DIM2_SHAPES_OUTLINE_H
#define OTR_DIM2_SHAPES_OUTLINE_H

#include "dim2/predicates/domain.h"
#include "dim2/predicates/hull.h"
#include "dim2/shapes/element.h"

/* Side k runs from corner k to the next. The orientation is the caller's. */
typedef struct otr_outline {
    int32_t n;
    otr_numbered_point *corners; /* with the caller's indices, for messages */
} otr_outline;

/* For checked vertices that are not all on one line. Refuses a polygon that doubles back.
 * Whatever the status, the corners are the caller's to free. */
otreg_status otr_outline_init(otr_outline *outline, int32_t n_vertices, const double *vertices);

/* Whether it runs once round its own convex hull. */
bool otr_outline_is_hull(const otr_outline *outline, const otr_domain *hull);

/* Sets the corners of n - 2 triangles, or refuses a polygon that crosses or touches itself. The
 * triangles depend neither on its orientation nor on its first corner, and are the caller's to
 * free whatever the status. */
otreg_status otr_outline_triangulate(const otr_outline *outline, otr_elements *triangles);

#endif
