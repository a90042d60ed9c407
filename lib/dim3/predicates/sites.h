/* Weighted sites in space. */
#ifndef OTR_DIM3_PREDICATES_SITES_H
#define OTR_DIM3_PREDICATES_SITES_H

#include "dim3/predicates/point.h"
#include "spatial/sites.h"

/* A record of otr_sites. */
typedef struct otr3_site {
    otr3_point at;
    double weight;
} otr3_site;

#endif
