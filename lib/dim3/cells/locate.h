/* The cells that hold given points. */
#ifndef OTR_DIM3_CELLS_LOCATE_H
#define OTR_DIM3_CELLS_LOCATE_H

#include "dim3/triangulation/triangulation.h"

/* otreg_transport_locate(), for checked arguments. */
otreg_status otr3_locate(const otr3_triangulation *triangulation, int32_t threads, int32_t n,
                         const double *points, int32_t *sites);

#endif
