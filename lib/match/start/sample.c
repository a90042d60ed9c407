#include "match/start/sample.h"

#include "base/error.h"
#include "base/memory.h"
#include "spatial/hilbert.h"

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

static otreg_status put_in_order(otr_level *whole, const otr_match_problem *alone, int32_t n,
                                 const double *sites, const double *targets)
{
    OTR_TRY(otr_level_init(whole, alone, n));
    int32_t *order = OTR_ALLOCATE(int32_t, n);
    otreg_status status =
        order ? otr_hilbert_order(alone->dimension, n, sites, order) : OTR_NO_MEMORY("a match");
    for (int32_t k = 0; status == OTREG_OK && k < n; k++) {
        otr_coords_put(alone->dimension, whole->sites, k,
                       otr_coords_at(alone->dimension, sites, order[k]));
        whole->targets[k] = targets[order[k]];
    }
    free(order);
    return status;
}

static otreg_status gather(otr_level *whole, const otr_match_problem *alone, const otr_level *level)
{
    double *sites = NULL, *targets = NULL;
    otreg_status status = otr_space_gather(&level->space, alone->dimension, level->sites, &sites);
    if (status == OTREG_OK) {
        status = otr_space_gather(&level->space, 1, level->targets, &targets);
    }
    if (status == OTREG_OK) {
        status = otr_space_agree(
            &level->space,
            put_in_order(whole, alone, (int32_t)level->space.n_global, sites, targets));
    }
    free(sites);
    free(targets);
    return status;
}

static otreg_status gather_up_to(double size, otr_level *whole, const otr_match_problem *alone,
                                 const otr_level *level)
{
    if ((double)level->space.n_global <= size) {
        return gather(whole, alone, level);
    }
    otr_level sample;
    otreg_status status = otr_level_init_sample(&sample, level);
    if (status == OTREG_OK) {
        status = gather_up_to(size, whole, alone, &sample);
    }
    otr_level_release(&sample);
    return status;
}

otreg_status otr_level_gather_sample(otr_level *whole, const otr_match_problem *alone,
                                     const otr_level *level)
{
    *whole = (otr_level){0};
    /* However far it is sampled, each rank keeps a site. */
    return gather_up_to(otr_level_share(level) + otr_space_ranks(&level->space), whole, alone,
                        level);
}
