/* All that a transport gives, for comparing two that should agree. */
#ifndef TESTS_PRIOR_RESULTS_H
#define TESTS_PRIOR_RESULTS_H

#include <otreg/otreg.h>

typedef struct cell_results {
    int32_t n;
    double cost;
    double *masses;
    double *product; /* of Theta with a fixed, irregular vector */
} cell_results;

/* Of the Voronoi cells. It destroys the prior, and checks that the masses sum to the prior's. */
cell_results results_of(otreg_prior *prior, int32_t n_sites, const double *sites, int32_t threads);

/* Relative to the largest entry of each kind. It releases both. */
void assert_same_results(cell_results a, cell_results b, double tolerance);

/* Uniform in [low, high]^2, for the caller to free. */
double *random_points(int32_t n, double low, double high);

#endif
