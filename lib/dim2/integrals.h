/* The integrals of the prior over all cells, and along their edges. */
#ifndef OTR_DIM2_INTEGRALS_H
#define OTR_DIM2_INTEGRALS_H

#include "diagram/diagram.h"
#include "dim2/cells/power_diagram.h"
#include "dim2/priors/prior.h"

typedef struct otr_integrals {
    otr_diagram *common; /* receives the masses and the cost */
    const otr_planar_prior *prior;
    const otr_power_diagram *diagram;
    double *mass; /* the common part's */
    double *block_cost;
    /* For a uniform prior: the number of sites that each cell borders on, up to UINT8_MAX. */
    uint8_t *n_neighbours;
    /* For any other: the density within each cell, integrated along each of its edges. */
    double *edge_mass;
} otr_integrals;

/* Keeps both pointers. */
otreg_status otr_integrals_init(otr_integrals *integrals, otr_diagram *common,
                                const otr_power_diagram *diagram);
/* Also for zeroed ones, and after a failed init. */
void otr_integrals_release(otr_integrals *integrals);

/* Integrates over the present diagram. */
otreg_status otr_integrate(otr_integrals *integrals);

/* Few callers want centroids, so they are integrated on demand rather than kept. */
otreg_status otr_find_centroids(otr_integrals *integrals, bool from_sites, double *centroids);

/* Where edge_mass keeps an edge of the triangulation. */
static inline size_t otr_edge_index(int32_t edge)
{
    return (size_t)(edge - (edge >> 2));
}

#endif
