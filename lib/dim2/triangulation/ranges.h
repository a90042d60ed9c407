/* The division of the pending sites into one range for each thread. */
#ifndef OTR_DIM2_TRIANGULATION_RANGES_H
#define OTR_DIM2_TRIANGULATION_RANGES_H

#include "base/limits.h"
#include "dim2/triangulation/local_update.h"

typedef struct otr_ranges {
    int32_t count;
    int32_t cut[OTR_MAX_THREADS + 1];
} otr_ranges;

/* Covers all sites with ranges that have about as many pending ones each, and enough of them to be
 * worth a thread. Returns the number of pending sites. */
int32_t otr_divide_pending(const otr_triangulation *mesh, int32_t threads, otr_ranges *ranges);

static inline otr_range otr_range_at(const otr_ranges *ranges, int32_t index)
{
    return (otr_range){ranges->cut[index], ranges->cut[index + 1]};
}

#endif
