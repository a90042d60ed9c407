#include "match/level.h"

#include "base/error.h"
#include "base/memory.h"

otreg_status otr_level_init(otr_level *level, const otr_match_problem *problem, int32_t n)
{
    size_t n_coordinates = (size_t)problem->dimension * (size_t)n;
    otr_site_space space = otr_space_of(problem->communicator, n);
    *level = (otr_level){.problem = problem,
                         .space = space,
                         .n = n,
                         .sites = OTR_ALLOCATE_ZEROED(double, n_coordinates),
                         .targets = OTR_ALLOCATE_ZEROED(double, n),
                         .mean_target = problem->prior->mass / (double)space.n_global,
                         .weights = OTR_ALLOCATE_ZEROED(double, n),
                         .masses = OTR_ALLOCATE_ZEROED(double, n),
                         .centroids = OTR_ALLOCATE(double, n_coordinates)};
    bool fits =
        level->sites && level->targets && level->weights && level->masses && level->centroids;
    return otr_space_agree(&space, fits ? OTREG_OK : OTR_NO_MEMORY("a match"));
}

void otr_level_release(otr_level *level)
{
    otreg_transport_destroy(level->transport);
    free(level->sites);
    free(level->targets);
    free(level->weights);
    free(level->masses);
    free(level->centroids);
}

otreg_status otr_level_set_weights(otr_level *level)
{
    if (!level->transport) {
        OTR_TRY(otr_transport_create_on(level->space.communicator, level->problem->original,
                                        level->n, level->sites, &level->transport));
    }
    if (level->problem->lift != 0) {
        return otreg_transport_set_weights(level->transport, level->weights);
    }
    double *xi = level->masses; /* which are out of date anyway */
    for (int32_t i = 0; i < level->n; i++) {
        xi[i] = -level->weights[i] / 2;
    }
    return otreg_transport_set_xi(level->transport, xi);
}

otreg_status otr_level_evaluate(otr_level *level)
{
    OTR_TRY(otr_level_set_weights(level));
    return otreg_transport_get_masses(level->transport, level->masses);
}

double otr_largest_error(const otr_site_space *space, const double *masses, const double *targets)
{
    double largest = 0;
    for (int32_t i = 0; i < space->n; i++) {
        largest = otr_max(largest, fabs(masses[i] - targets[i]));
    }
    return otr_space_max(space, largest);
}
