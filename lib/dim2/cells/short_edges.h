/* Cell edges whose corners are too close to give their length. */
#ifndef OTR_DIM2_CELLS_SHORT_EDGES_H
#define OTR_DIM2_CELLS_SHORT_EDGES_H

#include "base/simd.h"
#include "dim2/triangulation/triangulation.h"

/* The length of a cell edge over the distance of its two sites, from the half-planes: to 12 digits,
 * and with the same bits from both sides. The edge must not be a point. */
double otr_delicate_coupling(const otr_triangulation *mesh, int32_t edge);

/* Edges that wait to be measured together, and where each result belongs. */
typedef struct otr_delicate_batch {
    int32_t n_edges;
    int32_t edge[OTR_LANES];
    double *result[OTR_LANES];
} otr_delicate_batch;

/* Gives each what otr_delicate_coupling() would, and empties the batch. The triangles on both sides
 * of each edge must have three sites. */
void otr_delicate_flush(const otr_triangulation *mesh, otr_delicate_batch *batch);

#endif
