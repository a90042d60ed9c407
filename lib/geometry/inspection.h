/* A quick look for edges that are not regular, round several sites at once. */
#ifndef OTR_GEOMETRY_INSPECTION_H
#define OTR_GEOMETRY_INSPECTION_H

#include "geometry/rings.h"

/* Follows the rings that were taken. In each lane that is not unusual, bit k of `doubts` is set
 * unless the edge of step k is certainly regular. */
void otr_inspect_rings(const otr_triangulation *mesh, otr_rings *rings, uint32_t doubts[OTR_LANES]);

#endif
