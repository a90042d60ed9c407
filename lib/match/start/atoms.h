/* The prior as point masses: a vector quantiser, grown by splitting cells as Linde, Buzo and Gray
 * do (IEEE Trans. Commun. 28, 1980). */
#ifndef OTR_MATCH_START_ATOMS_H
#define OTR_MATCH_START_ATOMS_H

#include "match/start/sample.h"

/* The centroids and masses of Voronoi cells, along a Hilbert curve. Zeroed at first. */
typedef struct otr_atoms {
    int32_t n;
    double *points, *masses;
    double *radii;        /* the root mean square distance of each cell's mass from its centroid */
    int32_t n_components; /* groups of cells between which there is no mass */
} otr_atoms;

/* Makes one atom of none, and of any more about twice as many. They may stay as they are once
 * doubles resolve no finer. */
otreg_status otr_atoms_refine(otr_atoms *atoms, const otr_match_problem *problem);
/* Joins each group of OTR_SAMPLE_STRIDE atoms into one, without radii. */
otreg_status otr_atoms_coarsen(const otr_atoms *atoms, int dimension, otr_atoms *coarse);
/* Also after a failure. */
void otr_atoms_release(otr_atoms *atoms);

#endif
