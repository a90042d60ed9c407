/* Points, affine functions and convex polygons in rationals, and what a prior is made of. */
#ifndef TESTS_ORACLE_EXACT_H
#define TESTS_ORACLE_EXACT_H

#include "oracle.h"

#include <gmp.h>

typedef struct exact_point {
    mpq_t x, y;
} exact_point;

/* constant + slope . x; as a half-plane, where that is not positive. */
typedef struct exact_affine {
    mpq_t constant;
    exact_point slope;
} exact_affine;

/* Convex and closed. It may be empty, a point or a segment. */
typedef struct exact_polygon {
    int32_t n;
    exact_point *corners;
} exact_polygon;

/* A prior is the sum of its elements' densities, which may be negative. */
typedef struct exact_element {
    exact_polygon shape;
    exact_affine density;
} exact_element;

struct oracle_prior {
    int32_t n_elements;
    exact_element *elements;
    double box[4];
};

/* Grows or makes an array; aborts if it cannot. */
void *exact_resize(void *array, size_t count, size_t size);

void exact_point_init(exact_point *point);
void exact_point_clear(exact_point *point);
void exact_dot(mpq_t result, const exact_point *a, const exact_point *b);
void exact_difference(exact_point *result, const exact_point *a, const exact_point *b);
/* (b - a) x (c - a) */
void exact_cross(mpq_t result, const exact_point *a, const exact_point *b, const exact_point *c);

void exact_affine_init(exact_affine *function);
void exact_affine_clear(exact_affine *function);
void exact_evaluate(mpq_t result, const exact_affine *function, const exact_point *at);
int exact_sign_at(const exact_affine *function, const exact_point *at);
/* Sets the function to -(b - a) x (x - a), whose half-plane lies left of the line from a to b. */
void exact_left_of(exact_affine *function, const exact_point *a, const exact_point *b);

/* Appends the origin, for the caller to move. */
exact_point *exact_append(exact_polygon *polygon);
exact_polygon exact_polygon_from(int32_t n, const double *points);
exact_polygon exact_polygon_copy(const exact_polygon *polygon);
void exact_polygon_clear(exact_polygon *polygon);
void exact_clip(exact_polygon *polygon, const exact_affine *half_plane);

/* For each site j, the power of site i less that of j. Cell i is where none is positive. */
exact_affine *exact_bisectors(oracle_sites sites, int32_t i);
void exact_bisectors_destroy(exact_affine *bisectors, int32_t n);

#endif
