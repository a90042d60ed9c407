/* Sites and weights in and round the cube [-1, 1]^3, most of them degenerate. */
#ifndef TESTS_DIM3_LAYOUTS_H
#define TESTS_DIM3_LAYOUTS_H

#include <stdint.h>

typedef enum site_layout {
    SITES_RANDOM,
    SITES_GRID,        /* with binary coordinates, and nodes on the sides */
    SITES_THIRDS,      /* a grid whose spacing is rounded */
    SITES_TURNED_GRID, /* which rounding leaves nearly degenerate */
    SITES_LATTICE,     /* a random part of one, with ties that are no boxes */
    SITES_COSPHERICAL, /* exactly */
    SITES_COPLANAR,
    SITES_COLLINEAR,
    SITES_SKEW_LINES, /* with quadratically many facets */
    SITES_OUTSIDE,    /* in mirror pairs, whose bisectors lie in the sides */
    SITES_ULPS_APART,
    SITES_FAR,
    SITES_ONE,
    SITES_TWO,
    N_SITE_LAYOUTS
} site_layout;

typedef enum weight_layout {
    WEIGHTS_ZERO,
    WEIGHTS_ROUNDING, /* which break ties by less than an ulp of a coordinate */
    WEIGHTS_SMALL,
    WEIGHTS_BINARY, /* which make new ties, and flat cells */
    WEIGHTS_SMOOTH,
    WEIGHTS_CONE, /* |a|^2, so that all cells meet in the origin */
    WEIGHTS_WILD,
    N_WEIGHT_LAYOUTS
} weight_layout;

extern const double cube_corners[24];

/* Writes up to m^3 distinct sites, and returns their count. */
int32_t lay_out_sites(site_layout layout, int32_t m, uint64_t *state, double *sites);
void lay_out_weights(weight_layout layout, int32_t n, const double *sites, uint64_t *state,
                     double *weights);

#endif
