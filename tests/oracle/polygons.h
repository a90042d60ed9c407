/* Exact questions about points and polygons, as their doubles stand. */
#ifndef TESTS_ORACLE_POLYGONS_H
#define TESTS_ORACLE_POLYGONS_H

#include "oracle.h"

/* Whether there are three vertices or more, and all others lie strictly left of each edge. */
bool oracle_is_strictly_convex(int32_t n, const double *vertices);

/* Whether a point lies in the convex hull of n others, which has an area. */
bool oracle_hull_holds(int32_t n, const double *points, const double *point);

/* The lowest of the sites with the least power at a point, among those that are `eligible`. */
int32_t oracle_nearest(oracle_sites sites, const bool *eligible, const double *point);

#endif
