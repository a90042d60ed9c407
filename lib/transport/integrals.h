/* The integrals of the prior over all cells, and along their edges. */
#ifndef OTR_TRANSPORT_INTEGRALS_H
#define OTR_TRANSPORT_INTEGRALS_H

#include "geometry/diagram.h"
#include "prior/prior.h"

typedef struct otr_integrals {
    const otreg_prior *prior;
    const otr_diagram *diagram;
    double *mass; /* of each site, along the curve */
    double cost;
    double *block_cost;
    /* For a uniform prior: the number of sites that each cell borders on, up to UINT8_MAX. */
    uint8_t *n_neighbours;
    /* For any other: the density within each cell, integrated along each of its edges. */
    double *edge_mass;
} otr_integrals;

/* Keeps both pointers. */
otreg_status otr_integrals_init(otr_integrals *integrals, const otreg_prior *prior,
                                const otr_diagram *diagram);
/* Also for zeroed ones, and after a failed init. */
void otr_integrals_release(otr_integrals *integrals);

/* Integrates over the present diagram. `shifts`, unless NULL, receives the vector from each site
 * to its centroid, or 0, in the caller's order and coordinates. */
otreg_status otr_integrate(otr_integrals *integrals, int32_t threads, double *shifts);

/* Where edge_mass keeps an edge of the triangulation. */
static inline size_t otr_edge_index(int32_t edge)
{
    return (size_t)(edge - (edge >> 2));
}

#endif
