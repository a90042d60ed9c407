/* What a prior is made of. */
#ifndef TESTS_DIM3_ORACLE3_ELEMENTS_H
#define TESTS_DIM3_ORACLE3_ELEMENTS_H

#include "oracle.h"
#include "polytope.h"

typedef struct exact_solid {
    exact_polytope shape;
    mpq_t density[4]; /* its gradient, and its value at the origin */
} exact_solid;

struct oracle3_prior {
    int32_t n_elements;
    exact_solid *elements;
    double box[6];
};

/* Empty if the box is flat. */
exact_polytope exact_box_of_doubles(const double box[6]);

#endif
