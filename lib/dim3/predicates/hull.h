/* The convex hull of points in space, by Quickhull (Barber, Dobkin and Huhdanpaa) with exact
 * decisions. */
#ifndef OTR_DIM3_PREDICATES_HULL_H
#define OTR_DIM3_PREDICATES_HULL_H

#include "dim3/predicates/point.h"

#include <otreg/status.h>
#include <stdint.h>

typedef struct otr3_hull_triangle {
    int32_t point[3];  /* counterclockwise from outside; the first is negative if it was removed */
    int32_t beyond[3]; /* the triangle across the edge that leaves each point */
    int32_t outside;   /* while it is built: the first of a list of points in front of it, or -1 */
} otr3_hull_triangle;

/* No triangle lacks area, but neighbours may lie in one plane. */
typedef struct otr3_hull {
    const double *points;
    int32_t n_triangles;
    otr3_hull_triangle *triangles;
    size_t capacity;
} otr3_hull;

/* Of n checked points, which it refuses, as `name`, if they lie in one plane. The triangles are the
 * caller's to free, also after a failure. */
otreg_status otr3_hull_init(otr3_hull *hull, const char *name, int32_t n, const double *points);

static inline otr3_point otr3_hull_point(const otr3_hull *hull, int32_t triangle, int k)
{
    return otr3_point_at(hull->points, (size_t)hull->triangles[triangle].point[k]);
}

/* The k for which point[k] is this point. */
static inline int otr3_hull_place(const otr3_hull_triangle *triangle, int32_t point)
{
    return (triangle->point[1] == point) + 2 * (triangle->point[2] == point);
}

/* 1 if a point is in front of a triangle, 0 if in its plane, -1 if behind it. */
int otr3_hull_side(const otr3_hull *hull, int32_t triangle, int32_t point);

#endif
