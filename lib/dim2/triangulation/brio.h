/* Biased randomised insertion order (BRIO: Amenta, Choi and Rote, SoCG 2003), on several threads.
 */
#ifndef OTR_DIM2_TRIANGULATION_BRIO_H
#define OTR_DIM2_TRIANGULATION_BRIO_H

#include "dim2/triangulation/triangulation.h"

/* Inserts the pending sites into a regular triangulation. False for want of memory. */
bool otr_insert_pending(otr_triangulation *tri, int32_t threads);

/* Makes pending those hidden sites that are in conflict with a triangle. It changes no triangle, so
 * threads may look anywhere: that is the cheap way to be rid of the sites that stay hidden. */
void otr_screen_hidden(otr_triangulation *tri, int32_t threads);

#endif
