#include "match/seekers.h"

#include "base/error.h"
#include "base/memory.h"

void otr_seekers_add(otr_seekers *seekers, const otr_level *level, int32_t site, int32_t group,
                     double least_mass)
{
    if (OTR_RESERVE(seekers->at, seekers->capacity, seekers->n + 1)) {
        seekers->at[seekers->n++] = (otr_seeker){otr_level_site(level, site), level->weights[site],
                                                 least_mass, site, group};
    } else {
        seekers->failed = true;
    }
}

otreg_status otr_seekers_gather(otr_seekers *seekers, const otr_level *level)
{
    OTR_TRY(otr_space_agree(&level->space, seekers->failed ? OTR_NO_MEMORY("a match") : OTREG_OK));
    seekers->n_own = seekers->n;
    if (!level->space.communicator) {
        return OTREG_OK;
    }
    int64_t stride =
        (int64_t)ceil(otr_space_sum(&level->space, seekers->n) / otr_level_share(level));
    seekers->n_own = 0;
    for (int64_t k = 0; k < seekers->n; k += stride) {
        seekers->at[seekers->n_own++] = seekers->at[k];
    }
    otr_site_space space = otr_space_of(level->space.communicator, seekers->n_own);
    otr_seeker *own = seekers->at;
    otreg_status status = otr_space_gather(&space, sizeof *own / sizeof(double), own, &seekers->at);
    free(own);
    seekers->capacity = 0;
    seekers->n = (int32_t)space.n_global;
    seekers->first_own = (int32_t)space.first;
    return status;
}

static void keep_least(const otr_site_space *space, int32_t n, otr_tie *ties, double *values)
{
    for (int32_t k = 0; k < n; k++) {
        values[k] = ties[k].cell >= 0 ? -ties[k].weight : -INFINITY;
    }
    otr_space_reduce(space, OTR_MAX, n, values);
    for (int32_t k = 0; k < n; k++) {
        values[k] = ties[k].cell >= 0 && values[k] == -ties[k].weight ? otr_space_rank(space) : -1;
    }
    otr_space_reduce(space, OTR_MAX, n, values);
    for (int32_t k = 0; k < n; k++) {
        ties[k].cell = values[k] == otr_space_rank(space) ? ties[k].cell : -1;
    }
}

otreg_status otr_keep_least_ties(const otr_level *level, int32_t n, otr_tie *ties)
{
    if (!level->space.communicator) {
        return OTREG_OK;
    }
    double *values = OTR_ALLOCATE(double, n);
    otreg_status status =
        otr_space_agree(&level->space, values ? OTREG_OK : OTR_NO_MEMORY("a match"));
    if (status == OTREG_OK) {
        keep_least(&level->space, n, ties, values);
    }
    free(values);
    return status;
}
