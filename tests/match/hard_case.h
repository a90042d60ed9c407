/* Seeded matching problems, of every kind that is known to trouble Newton's method. */
#ifndef TESTS_MATCH_HARD_CASE_H
#define TESTS_MATCH_HARD_CASE_H

#include <otreg/otreg.h>

typedef enum prior_kind {
    PRIOR_SQUARE,
    PRIOR_SLIVER,
    PRIOR_HORSESHOE,
    PRIOR_TRIANGLES, /* a few, far apart, with densities that vanish at a corner */
    PRIOR_WAVES,
    PRIOR_NOISE, /* pixels over six decades */
    PRIOR_PEAKS, /* narrow Gaussians, whose tails underflow */
    PRIOR_DISCS,
    PRIOR_FAINT_SEA, /* the discs, with a density of 1e-9 between them */
    PRIOR_RING,
    PRIOR_CHESSBOARD,
    PRIOR_STARS, /* lone pixels */
    N_PRIOR_KINDS
} prior_kind;

typedef enum sites_kind {
    SITES_CLOUD,
    SITES_GRID,
    SITES_FAR,
    SITES_WIDE,
    SITES_ROW, /* exactly collinear */
    SITES_LINE,
    SITES_CIRCLE,
    SITES_CLUSTERS,
    SITES_OUTLIERS,
    N_SITES_KINDS
} sites_kind;

typedef enum targets_kind {
    TARGETS_EQUAL,
    TARGETS_RANDOM,
    TARGETS_HALF_ZERO,
    TARGETS_DECADES,
    TARGETS_ONE_HEAVY,
    TARGETS_BELL, /* falls to 0 along the sites */
    N_TARGETS_KINDS
} targets_kind;

typedef enum units_kind {
    UNITS_PLAIN,
    UNITS_MAP,
    UNITS_TINY,
    UNITS_HUGE,
    N_UNITS_KINDS
} units_kind;

typedef struct hard_kinds {
    prior_kind prior;
    sites_kind sites;
    targets_kind targets;
    units_kind units;
} hard_kinds;

typedef struct hard_case {
    int32_t n;
    double *sites, *targets;
    double mean_mass;
    otreg_prior *prior;
    otreg_transport *transport;
} hard_case;

hard_kinds hard_kinds_draw(uint64_t seed);
hard_case hard_case_create(hard_kinds kinds, int32_t n, uint64_t seed);
void hard_case_destroy(hard_case *problem);

/* The largest |mass - target| of the transport, over the mean mass. */
double hard_case_error(const hard_case *problem);

#endif
