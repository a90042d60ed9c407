/* Weighted sites in space. */
#ifndef OTR_DIM3_PREDICATES_SITES_H
#define OTR_DIM3_PREDICATES_SITES_H

#include "dim3/predicates/point.h"

#include <stdint.h>

typedef struct otr3_site {
    otr3_point at;
    double weight;
} otr3_site;

/* Site a owns the points x at which lift |a|^2 - 2 a.x - weight is least, for a lift of 0 or 1. */
typedef struct otr3_sites {
    int32_t n;
    const otr3_site *site; /* in Hilbert order */
    double lift;
    double spacing; /* a power of two that divides every coordinate; 0 if none is of use */
} otr3_sites;

#endif
