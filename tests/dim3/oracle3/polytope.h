/* Convex polytopes in homogeneous integers, by Motzkin's double description method. */
#ifndef TESTS_DIM3_ORACLE3_POLYTOPE_H
#define TESTS_DIM3_ORACLE3_POLYTOPE_H

#include <gmp.h>
#include <stdbool.h>
#include <stdint.h>

/* The point (c[0], c[1], c[2]) / c[3] with c[3] > 0, or the half-space of the points whose product
 * with it is not positive. */
typedef struct exact_tuple {
    mpz_t c[4];
} exact_tuple;

typedef struct exact_vertex {
    exact_tuple at;
    mpz_t planes; /* bit k: it lies in the polytope's plane k */
} exact_vertex;

/* It has a volume, or no vertices. Its planes differ, but some may have ceased to be faces. */
typedef struct exact_polytope {
    int32_t n_planes;
    int32_t n;
    exact_vertex *vertices;
} exact_polytope;

void exact_tuple_init(exact_tuple *tuple);
void exact_tuple_clear(exact_tuple *tuple);
/* Initialises it as the least positive multiple of four rationals that is whole. */
void exact_tuple_from(exact_tuple *tuple, mpq_t values[4]);
void exact_tuple_from_point(exact_tuple *tuple, const double *point);
void exact_tuple_dot(mpz_t result, const exact_tuple *a, const exact_tuple *b);
int exact_side(const exact_tuple *plane, const exact_tuple *point);
/* The cofactors: their product with a fourth tuple is the determinant of all four. */
void exact_plane_through(exact_tuple *plane, const exact_tuple *a, const exact_tuple *b,
                         const exact_tuple *c);
long double exact_ratio(const mpz_t numerator, const mpz_t denominator);

/* From the least three coordinates and the greatest three, which are above them. */
exact_polytope exact_box(mpq_t bounds[6]);
exact_polytope exact_polytope_copy(const exact_polytope *polytope);
void exact_polytope_clear(exact_polytope *polytope);
void exact_polytope_clip(exact_polytope *polytope, const exact_tuple *half_space);
bool exact_is_edge(const exact_vertex *a, const exact_vertex *b);
/* How many vertices lie on this side of the plane: -1, 0 or 1. */
int32_t exact_count_side(const exact_polytope *polytope, const exact_tuple *plane, int side);

#endif
