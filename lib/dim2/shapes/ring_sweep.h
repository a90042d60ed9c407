/* Cuts the inside of rings into triangles, and checks that they do not cross, in n log n steps. */
#ifndef OTR_DIM2_SHAPES_RING_SWEEP_H
#define OTR_DIM2_SHAPES_RING_SWEEP_H

#include "dim2/shapes/element.h"
#include "dim2/shapes/rings.h"

/* Sets the corners of triangles that cover what an odd number of rings enclose. They depend neither
 * on the rings' order and orientation nor on their first corners, and are the caller's to free
 * whatever the status. */
otreg_status otr_rings_triangulate(otr_rings *rings, otr_elements *triangles);

#endif
