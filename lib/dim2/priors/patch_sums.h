/* The integrals over the overlaps of one region with many patches, in lanes. It is a filter: what
 * rounding might affect is left to the exact clipper. */
#ifndef OTR_DIM2_PRIORS_PATCH_SUMS_H
#define OTR_DIM2_PRIORS_PATCH_SUMS_H

#include "dim2/priors/patch.h"

/* Along the edges of one batch, in fractions of their lengths. */
typedef struct otr_edge_sums {
    double density[OTR_BATCH], bound[OTR_BATCH]; /* its integral, and that of each patch's most */
    double squares[OTR_BATCH]; /* of the fractions that have any density: 1 if one patch has all */
} otr_edge_sums;

typedef struct otr_patch_sums {
    otr_integral *integral;
    const otr_region *region;
    bool is_on; /* else it adds nothing */
    otr_clipper clipper;
    otr_batch_moments moments;
    double error_bound[OTR_BATCH];
    otr_edge_sums edges[OTR_MAX_BATCHES];
} otr_patch_sums;

void otr_patch_sums_begin(otr_patch_sums *sums, otr_integral *integral, const otr_region *region);

/* Adds a patch's overlap, and sets a bit of `sides` for each side of its triangle that bounds it.
 * False if it has added nothing, as rounding might matter. */
bool otr_patch_sums_add(otr_patch_sums *sums, const otr_patch *patch, unsigned *sides);

/* Adds the sums to the integral. If an edge lacks digits, it makes the integral `unfiltered`, which
 * must then be summed anew. */
void otr_patch_sums_end(const otr_patch_sums *sums);

#endif
