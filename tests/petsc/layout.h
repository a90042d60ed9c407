/* A problem that every rank knows whole, as a serial transport and as a distributed one. */
#ifndef TESTS_PETSC_LAYOUT_H
#define TESTS_PETSC_LAYOUT_H

#include "harness.h"

typedef enum site_kind { SCATTERED, GRID, CLUSTER_OUTSIDE, THREE_SITES, N_SITE_KINDS } site_kind;
/* With GAPS every second rank has no sites, the first among them. */
typedef enum partition { STRIPES, BISECTION, AT_RANDOM, GAPS, N_PARTITIONS } partition;
/* STEPPED is an image or voxels; WITH_HOLE has a density of 0 in a band across the box. */
typedef enum density { UNIFORM, STEPPED, WITH_HOLE } density;

typedef struct layout {
    int dimension;
    int32_t n, first, n_local;
    double *sites;      /* of all ranks, in the order of their global numbers */
    otreg_prior *prior; /* on the unit box */
    double mass;
    otreg_transport *serial, *distributed;
} layout;

/* With about n sites. */
layout layout_create(int dimension, density prior, site_kind kind, partition parts, int32_t n);
void layout_destroy(layout *problem);

#endif
