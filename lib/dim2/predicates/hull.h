/* Exact convex hulls, by Andrew's monotone chain (Inf. Process. Lett. 9, 1979). */
#ifndef OTR_DIM2_PREDICATES_HULL_H
#define OTR_DIM2_PREDICATES_HULL_H

#include "dim2/predicates/point.h"

#include <stdint.h>

typedef struct otr_numbered_point {
    otr_point at;
    int32_t number;
} otr_numbered_point;

/* Lexicographically, and equal points by their numbers. */
void otr_sort_points(int32_t n, otr_numbered_point *points);

/* Reorders n > 0 points, and lists the places of the hull's corners, counterclockwise, with the
 * first again at the end. `hull` has room for 2 n. Returns the number of sides: 2 for a segment, 0
 * for a point. */
int32_t otr_convex_hull(int32_t n, otr_numbered_point *points, int32_t *hull);

/* Whether a polygon goes round once, and turns left at every corner. */
bool otr_is_strictly_convex(int32_t n, const otr_numbered_point *polygon);

#endif
