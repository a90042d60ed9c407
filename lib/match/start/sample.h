/* Coarser levels: consecutive items along a Hilbert curve form a compact group. */
#ifndef OTR_MATCH_START_SAMPLE_H
#define OTR_MATCH_START_SAMPLE_H

#include "match/level.h"

/* The items in a group, so that the spacing doubles in the plane. */
enum { OTR_SAMPLE_STRIDE = 4 };

static inline int32_t otr_sample_size(int32_t n)
{
    return (n + OTR_SAMPLE_STRIDE - 1) / OTR_SAMPLE_STRIDE;
}

static inline int32_t otr_group_end(int32_t n, int32_t begin)
{
    return n - begin > OTR_SAMPLE_STRIDE ? begin + OTR_SAMPLE_STRIDE : n;
}

/* The centre of mass of one group of n points with positive masses, whose sum it sets. */
otr_coords otr_group_centre(int dimension, int32_t n, const double *points, const double *masses,
                            int32_t group, double *sum);

/* As otr_level_init(). The site nearest to the centre of each group takes all its targets. */
otreg_status otr_level_init_sample(otr_level *sample, const otr_level *level);

/* As otr_level_init(), for a problem on one rank alone: a sample of the sites of all ranks, no
 * larger than one's share of them, and the same on each. */
otreg_status otr_level_gather_sample(otr_level *whole, const otr_match_problem *alone,
                                     const otr_level *level);

#endif
