/* The integrals over one overlap of a cell and an element, simplex by simplex. */
#ifndef TESTS_DIM3_ORACLE3_SIMPLICES_H
#define TESTS_DIM3_ORACLE3_SIMPLICES_H

#include "elements.h"

typedef struct oracle3_cell {
    exact_tuple site, origin; /* the latter is the least corner of the prior's box */
    exact_tuple *sites;       /* all of them */
    exact_tuple *bisectors;   /* by site; the cell is their intersection */
    int32_t n_rivals;
    int32_t *rivals; /* the sites whose bisectors hold a face of the cell */
    long double mass, cost;
    long double moment[3]; /* about the origin */
    long double *coupling; /* by site: the integral over the facet, over the sites' distance */
} oracle3_cell;

void oracle3_add_piece(oracle3_cell *cell, const exact_polytope *piece, const exact_solid *element);

#endif
