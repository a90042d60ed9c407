/* The insertion of many sites, in a biased randomised order (Amenta, Choi and Rote, 2003). */
#ifndef OTR_DIM3_TRIANGULATION_BRIO_H
#define OTR_DIM3_TRIANGULATION_BRIO_H

#include "dim3/triangulation/tds.h"

/* For n sites in ascending order, none of them a vertex. The list is overwritten. */
bool otr3_insert_sites(otr3_tds *mesh, int32_t threads, int32_t n, int32_t *sites);

#endif
