#include "match/tie_queries.h"

#include "base/error.h"
#include "base/memory.h"

void otr_tie_queries_add(otr_tie_queries *queries, const otr_level *level, int32_t site,
                         int32_t group, double least_mass)
{
    if (OTR_RESERVE(queries->at, queries->capacity, queries->n + 1)) {
        queries->at[queries->n++] = (otr_packed_query){
            otr_level_site(level, site), level->weights[site], least_mass, site, group};
    } else {
        queries->failed = true;
    }
}

otreg_status otr_tie_queries_gather(otr_tie_queries *queries, const otr_level *level)
{
    OTR_TRY(otr_space_agree(&level->space, queries->failed ? OTR_NO_MEMORY("a match") : OTREG_OK));
    queries->n_own = queries->n;
    if (!level->space.communicator) {
        return OTREG_OK;
    }
    int64_t stride =
        (int64_t)ceil(otr_space_sum(&level->space, queries->n) / otr_level_share(level));
    queries->n_own = 0;
    for (int64_t k = 0; k < queries->n; k += stride) {
        queries->at[queries->n_own++] = queries->at[k];
    }
    otr_site_space space = otr_space_of(level->space.communicator, queries->n_own);
    otr_packed_query *own = queries->at;
    otreg_status status = otr_space_gather(&space, sizeof *own / sizeof(double), own, &queries->at);
    free(own);
    queries->capacity = 0;
    queries->n = (int32_t)space.n_global;
    queries->first_own = (int32_t)space.first;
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
