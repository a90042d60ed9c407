/* One of the paper's problems, handed to libotreg as the options ask. */
#ifndef EXAMPLES_COMMON_EXPERIMENT_H
#define EXAMPLES_COMMON_EXPERIMENT_H

#include "common/options.h"
#include "fem/problem.h"

#include <stddef.h>

typedef struct experiment {
    options chosen;
    problem *pde;
    otreg_transport *transport;
    otreg_solver *solver;
    double heap_before; /* the bytes allocated before the library came in */
} experiment;

/* With NULL for the prior it takes the paper's: the density 1 on the problem's domain. */
experiment experiment_create(problem_kind kind, const otreg_prior *prior, const options *chosen);
/* Sets the weights that lead the nonconvex problem to its first solution (+1) or its second (-1).
 */
void experiment_choose_start(const experiment *run, double sign);
/* The transport's masses, in a new array. */
double *experiment_control(const experiment *run);
double experiment_largest_mass(const experiment *run);
/* A count of the last solve. */
int64_t experiment_count(const experiment *run, otreg_count what);
/* Its calls of the objective and of the Hessian together. */
int64_t experiment_callbacks(const experiment *run);
void experiment_destroy(experiment *run);

/* Exits with the library's message unless the status is OTREG_OK. */
void require(otreg_status status);

#endif
