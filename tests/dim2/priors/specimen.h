/* Small random priors and sites on a coarse grid, where ties are the rule. */
#ifndef TESTS_PRIOR_SPECIMEN_H
#define TESTS_PRIOR_SPECIMEN_H

#include "oracle/compare.h"

/* Priors lie in [0, GRID]^2. */
enum { GRID = 6, MAX_POINTS = 64, MAX_TRIANGLES = 64, MAX_SITES = 48 };

typedef enum prior_kind { CONVEX, POLYGON, MESH, TRIANGLES, IMAGE, N_KINDS } prior_kind;

typedef struct prior_specimen {
    prior_kind kind;
    int32_t n_points;
    double points[2 * MAX_POINTS]; /* vertices, nodes, or the two corners of a box */
    int32_t n_triangles;
    int32_t triangles[3 * MAX_TRIANGLES];
    int32_t n_columns, n_rows;
    double density[MAX_POINTS];
} prior_specimen;

typedef struct site_specimen {
    int32_t n;
    double at[2 * MAX_SITES];
    double weights[MAX_SITES];
    bool weights_are_xi;
} site_specimen;

/* A convex polygon is strictly so, and counterclockwise. A mesh has holes, hanging nodes, zeros and
 * both orientations. */
prior_specimen random_prior(uint64_t *state, prior_kind kind);
otreg_prior *create_prior(const prior_specimen *specimen);
oracle_prior *create_oracle(const prior_specimen *specimen);

/* Distinct points with whole or half coordinates, in and around the priors, and weights of 0. */
site_specimen random_sites(uint64_t *state, int32_t most);
/* Small whole or half numbers, as psi or as xi. */
void draw_weights(uint64_t *state, site_specimen *sites);
oracle_sites sites_for_oracle(const site_specimen *sites);

otreg_transport *create_transport(const prior_specimen *prior, const site_specimen *sites);
/* Sets the sites' weights in their transport, and holds it against the oracle. */
void check_transport(otreg_transport *transport, const prior_specimen *prior,
                     const site_specimen *sites, double tolerance, int seed);

#endif
