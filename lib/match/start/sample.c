#include "match/start/sample.h"

#include "base/error.h"

otr_coords otr_group_centre(int dimension, int32_t n, const double *points, const double *masses,
                            int32_t group, double *sum)
{
    int32_t begin = group * OTR_SAMPLE_STRIDE;
    otr_coords centre = otr_coords_at(dimension, points, begin);
    *sum = 0;
    for (int32_t i = begin; i < otr_group_end(n, begin); i++) {
        *sum += masses[i];
        otr_coords offset = otr_coords_minus(otr_coords_at(dimension, points, i), centre);
        centre = otr_coords_plus(centre, otr_coords_scaled(offset, masses[i] / *sum));
    }
    return centre;
}

static otr_coords nearest_site(const otr_level *level, int32_t begin, otr_coords point)
{
    int32_t nearest = begin;
    double least = INFINITY;
    for (int32_t i = begin; i < otr_group_end(level->n, begin); i++) {
        double distance = otr_coords_length(otr_coords_minus(otr_level_site(level, i), point));
        nearest = distance < least ? i : nearest;
        least = otr_min(least, distance);
    }
    return otr_level_site(level, nearest);
}

otreg_status otr_level_init_sample(otr_level *sample, const otr_level *level)
{
    int dimension = level->problem->dimension;
    OTR_TRY(otr_level_init(sample, level->problem, otr_sample_size(level->n)));
    for (int32_t k = 0; k < sample->n; k++) {
        otr_coords centre = otr_group_centre(dimension, level->n, level->sites, level->targets, k,
                                             &sample->targets[k]);
        otr_coords_put(dimension, sample->sites, k,
                       nearest_site(level, k * OTR_SAMPLE_STRIDE, centre));
    }
    return OTREG_OK;
}
