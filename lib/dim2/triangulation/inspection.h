/* A quick look for edges that are not regular, round several sites at once. */
#ifndef OTR_DIM2_TRIANGULATION_INSPECTION_H
#define OTR_DIM2_TRIANGULATION_INSPECTION_H

#include "dim2/triangulation/stars.h"

/* Follows the rings that were taken. In each lane that is not unusual, bit k of `doubts` is set
 * unless the edge of step k is certainly regular. */
void otr_inspect_rings(const otr_triangulation *mesh, otr_rings *rings, uint32_t doubts[OTR_LANES]);

#endif
