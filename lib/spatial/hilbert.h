/* The order of points along a Hilbert curve. */
#ifndef OTR_SPATIAL_HILBERT_H
#define OTR_SPATIAL_HILBERT_H

#include <otreg/status.h>
#include <stdint.h>

/* Lists the indices of n checked sites along a curve that is refined wherever they crowd, or
 * refuses two that coincide. */
otreg_status otr_hilbert_order(int dimension, int32_t n, const double *points, int32_t *order);
/* The same for points that may coincide. */
otreg_status otr_hilbert_sort(int dimension, int32_t n, const double *points, int32_t *order);

#endif
