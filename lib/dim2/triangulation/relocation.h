/* Keeping a triangulation when its sites have moved. */
#ifndef OTR_DIM2_TRIANGULATION_RELOCATION_H
#define OTR_DIM2_TRIANGULATION_RELOCATION_H

#include "dim2/triangulation/triangulation.h"

/* Makes the triangulation of the sites' previous records one of their present places, though not a
 * regular one. If that would take longer than a new one, it is marked as not valid. `sites` are
 * the triangulation's own; they are written to, and left as they were. */
void otr_triangulation_relocate(otr_triangulation *tri, otr_sites *sites);

#endif
