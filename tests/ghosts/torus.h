/* A periodic problem, and its exact answer from explicit copies of the sites and of the prior. */
#ifndef TESTS_GHOSTS_TORUS_H
#define TESTS_GHOSTS_TORUS_H

#include "oracle/oracle.h"
#include "support/test.h"

/* The box has 2 pixels or voxels along each axis. A triangle leaves half of a planar box out. */
typedef enum torus_density { UNIFORM, STEPPED, WITH_GAP, TRIANGLE } torus_density;

typedef struct torus {
    int dimension;
    int32_t wrapped[3];
    double low[3], high[3];
    torus_density density;
} torus;

double width(const torus *shape, int axis);
/* With 30 bits, which no translation rounds. Along wrapped axes they lie in several periods. */
double *draw_sites(const torus *shape, int32_t n, uint64_t *random);
/* With `offset` 0 the nodes of a grid of m cells a side, and with 0.5 their centres. */
double *grid_sites(const torus *shape, int32_t m, double offset, int32_t *n);

otreg_prior *torus_prior(const torus *shape);
otreg_transport *torus_transport(const torus *shape, int32_t n, const double *sites);

/* Sets the weights, and holds masses, cost, centroids and Theta against the oracle, to 1e-11. The
 * sites must keep their digits when they are translated by periods. */
void assert_matches_copies(otreg_transport *transport, const torus *shape, oracle_sites sites);

#endif
