/* The moments of a cell, and the couplings of its faces. */
#ifndef OTR_DIM3_CELLS_MEASURE_H
#define OTR_DIM3_CELLS_MEASURE_H

#include "dim3/cells/cell.h"

/* Whether a face's area or mass is accurate enough, given a bound on its error. Bounds are about a
 * thousand times the usual errors, so it has 10 digits of its own, or of a `scale` of all
 * couplings. */
static inline bool otr3_is_accurate(double value, double error, double scale)
{
    return (value > 0x1p26 * error) || (value > 0x1p10 * error && scale > 0x1p32 * error);
}

/* The scale of all couplings, at the density 1. */
static inline double otr3_domain_thickness(const otr3_domain *domain)
{
    double extent = otr3_largest(domain->frame.extent);
    return domain->volume / (extent * extent);
}

/* For a constant, positive density and a cell that has vertices. The mass is positive however thin
 * the cell. coupling[f] receives the mass of face f over the distance of its two sites: exactly 0
 * if it has no area or lies in a side of the domain, and else positive however small it is. */
otr3_moments otr3_cell_measure(const otr3_cell *cell, double density, double *coupling);

#endif
