/* Making the last triangulation regular for new weights, by flips. */
#ifndef OTR_DIM2_TRIANGULATION_LAWSON_H
#define OTR_DIM2_TRIANGULATION_LAWSON_H

#include "dim2/triangulation/flips.h"

/* The sites that are visible must be pending. It hides those that it must, and makes none visible.
 */
otr_repair_outcome otr_repair(otr_triangulation *tri, int32_t threads);

#endif
