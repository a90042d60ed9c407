/* Laguerre cells by brute force in exact rationals. It shares no code with the library.
 *
 * Every double is taken as the rational number that it is, and results are rounded once. The time
 * is that of sites times (sites + elements) clippings. Input must be valid. */
#ifndef TESTS_ORACLE_ORACLE_H
#define TESTS_ORACLE_ORACLE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct oracle_prior oracle_prior;

/* The arguments are those of the library's priors. The polygon may be any simple one. */
oracle_prior *oracle_polygon(int32_t n_vertices, const double *vertices, double density);
oracle_prior *oracle_mesh(const double *nodes, int32_t n_triangles, const int32_t *triangles,
                          const double *nodal_density);
oracle_prior *oracle_triangles(const double *nodes, int32_t n_triangles, const int32_t *triangles,
                               const double *triangle_density);
oracle_prior *oracle_image(int32_t n_columns, int32_t n_rows, const double *pixels,
                           const double *box);
void oracle_prior_destroy(oracle_prior *prior);

typedef struct oracle_sites {
    int32_t n;
    const double *at;
    const double *weights; /* NULL for zeros */
    bool weights_are_xi;   /* or else psi */
} oracle_sites;

typedef struct oracle_integrals {
    double mass;
    double diameter; /* of the prior's bounding box */
    double cost;
    double *masses;
    double *centroids; /* the site itself for a cell without mass */
    /* Dense, n by n. An edge carries the mean of the densities on its two sides, and a cell without
     * mass has a zero row and column. */
    double *theta;
} oracle_integrals;

oracle_integrals oracle_integrate(const oracle_prior *prior, oracle_sites sites);
void oracle_integrals_release(oracle_integrals *integrals);

typedef struct oracle_configuration {
    int32_t n_faults; /* 0 if (DC) holds */
    double *faults;   /* the corners at which more than three cells and sides meet, with repeats */
    int32_t n_triples;
    int32_t *triples; /* each ascends, and so does their list */
} oracle_configuration;

/* For a strictly convex, counterclockwise polygon. Its side from vertex k on has index -1 - k. */
oracle_configuration oracle_configure(int32_t n_vertices, const double *vertices,
                                      oracle_sites sites);
void oracle_configuration_release(oracle_configuration *configuration);

#endif
