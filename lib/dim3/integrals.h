/* The prior's integrals over all cells, on any number of threads. */
#ifndef OTR_DIM3_INTEGRALS_H
#define OTR_DIM3_INTEGRALS_H

#include "dim3/diagram.h"

/* The operations `integrate` and `find_centroids` of the table. */
otreg_status otr3_integrate(otr_diagram *diagram);
otreg_status otr3_find_centroids(otr_diagram *diagram, bool from_sites, double *points);

#endif
