/* Poisson's equation on the unit square, tracking the state of two narrow sources. The optimum
 * leaves most cells empty. */
#ifndef TESTS_SOLVER_TRACKING_H
#define TESTS_SOLVER_TRACKING_H

#include "fem/problem.h"
#include "solver/support/rig.h"

typedef struct tracking {
    problem *pde;
    double *volumes;
    double beta;      /* g also has beta / 2 times the squared L2 norm of the density */
    double tolerance; /* if not 0, of CG from the last solution, in place of exact solves */
    double *state, *adjoint;
    rig *r;
} tracking;

/* The prior is a square of this width and of mass 1. The nodes' coordinates are raised to the power
 * `grading`. */
tracking *tracking_create(int level, double alpha, double width, double grading);
void tracking_destroy(tracking *t);
void tracking_cap_density(tracking *t, double cap);

#endif
