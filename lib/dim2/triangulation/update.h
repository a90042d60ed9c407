/* Makes a triangulation regular: from nothing, or by repairing the last one. */
#ifndef OTR_DIM2_TRIANGULATION_UPDATE_H
#define OTR_DIM2_TRIANGULATION_UPDATE_H

#include "dim2/triangulation/triangulation.h"

/* For the sites' present weights. After a failure it may be called again. */
otreg_status otr_triangulation_update(otr_triangulation *tri, int32_t threads);

#endif
