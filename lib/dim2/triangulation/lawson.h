/* Making the last triangulation regular for new weights, by flips. */
#ifndef OTR_DIM2_TRIANGULATION_LAWSON_H
#define OTR_DIM2_TRIANGULATION_LAWSON_H

#include "dim2/triangulation/triangulation.h"

typedef enum otr_repair_outcome {
    OTR_REPAIRED,
    OTR_REPAIR_TOO_COSTLY, /* a new one is quicker */
    OTR_REPAIR_OUT_OF_MEMORY
} otr_repair_outcome;

/* The sites that are visible must be pending. It hides those that it must, and shows none. */
otr_repair_outcome otr_repair(otr_triangulation *tri, int32_t threads);

#endif
