/* The insertion of many sites: their order, and their division among threads. */
#ifndef OTR_DIM2_TRIANGULATION_BRIO_H
#define OTR_DIM2_TRIANGULATION_BRIO_H

#include "dim2/triangulation/triangulation.h"

/* Inserts the pending sites into a regular triangulation. False for want of memory. */
bool otr_insert_pending(otr_triangulation *mesh, int32_t threads);

/* Makes pending those hidden sites that would take a corner. It changes no triangle, so threads
 * may look anywhere: that is the cheap way to be rid of the sites that stay hidden. */
void otr_screen_hidden(otr_triangulation *mesh, int32_t threads);

#endif
