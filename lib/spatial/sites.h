/* Weighted sites, in the order of a Hilbert curve. */
#ifndef OTR_SPATIAL_SITES_H
#define OTR_SPATIAL_SITES_H

#include "dim2/predicates/point.h"

#include <otreg/status.h>
#include <stdint.h>

typedef struct otr_site {
    otr_point at;
    double weight;
} otr_site;

/* Site a owns the points x at which lift |a|^2 - 2 a.x - weight is least. With lift = 1 the weight
 * is psi, and with lift = 0 it is -2 xi, so that neither has to be rounded to the other. */
typedef struct otr_sites {
    int32_t n;
    otr_site *site;
    int32_t *caller_index;
    double lift;
    double spacing; /* a power of two that divides every coordinate; 0 if none is of use */
} otr_sites;

/* Sorts n checked points and gives them psi = 0, or refuses two that coincide. */
otreg_status otr_sites_init(otr_sites *sites, int32_t n, const double *points);
/* Also for zeroed sites, and after a failed init. */
void otr_sites_release(otr_sites *sites);

#endif
