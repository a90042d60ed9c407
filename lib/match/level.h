/* One matching problem: the caller's sites that are to get mass, or a sample of them.
 *
 * The weights w maximise the concave dual K = W + w.(targets - masses), whose gradient is
 * targets - masses and whose Hessian is Theta / 2. */
#ifndef OTR_MATCH_LEVEL_H
#define OTR_MATCH_LEVEL_H

#include "transport/transport.h"

/* What all levels of a match share. */
typedef struct otr_match_problem {
    const otreg_prior *prior;
    const otreg_transport *original;
    otr_communicator *communicator; /* NULL for levels that are whole on one rank */
    int dimension;
    double lift;     /* 1 if the weights are psi, 0 if they are -2 xi */
    double diameter; /* of the domain, or a little more */
    double
        weight_range; /* a change of one weight by this sweeps its edges across the whole domain */
    double tolerance; /* on each mass */
} otr_match_problem;

typedef struct otr_level {
    const otr_match_problem *problem;
    otr_site_space space;
    int32_t n;     /* on this rank */
    double *sites; /* along a Hilbert curve, so that a range of indices is a compact group */
    double *targets;
    double mean_target;
    double *weights;
    double *masses;             /* as of the last evaluation */
    double *centroids;          /* as of the last centroid tree */
    otreg_transport *transport; /* from the first evaluation on */
} otr_level;

/* Allocates the arrays, zeroed. */
otreg_status otr_level_init(otr_level *level, const otr_match_problem *problem, int32_t n);
/* Also when zeroed, and after a failed init. */
void otr_level_release(otr_level *level);

/* Brings the transport alone up to the weights. */
otreg_status otr_level_set_weights(otr_level *level);
/* Brings the transport and the masses up to the weights. */
otreg_status otr_level_evaluate(otr_level *level);

double otr_largest_error(const otr_site_space *space, const double *masses, const double *targets);

/* How many items all ranks may gather: a rank's share of the sites, or a number too small to
 * matter. */
static inline double otr_level_share(const otr_level *level)
{
    return otr_max((double)level->space.n_global / otr_space_ranks(&level->space), 512);
}

/* The entry of a site that one rank has, and that the others give as -1. */
static inline double otr_level_entry(const otr_level *level, const double *values, int32_t site)
{
    return otr_space_sum(&level->space, site >= 0 ? values[site] : 0);
}

static inline otr_coords otr_level_site(const otr_level *level, int32_t i)
{
    return otr_coords_at(level->problem->dimension, level->sites, i);
}

static inline otr_coords otr_level_centroid(const otr_level *level, int32_t i)
{
    return otr_coords_at(level->problem->dimension, level->centroids, i);
}

static inline otr_coords otr_level_offset(const otr_level *level, int32_t from, int32_t to)
{
    otr_coords offset = otr_coords_minus(otr_level_site(level, to), otr_level_site(level, from));
    return otr_shortest_offset(level->problem->prior, offset);
}

/* By how much the weight of site a must exceed that of site b for the two to tie at x. */
static inline double otr_tie_offset(double lift, otr_coords a, otr_coords b, otr_coords x)
{
    otr_coords from_a = otr_coords_minus(otr_coords_scaled(a, lift), x);
    otr_coords from_b = otr_coords_minus(otr_coords_scaled(b, lift), x);
    return otr_coords_dot(otr_coords_minus(a, b), otr_coords_plus(from_a, from_b));
}

#endif
