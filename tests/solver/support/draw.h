/* Seeded random problems: priors in 2D and 3D, sites, objectives, alphas, starts, Hessian forms and
 * approximations, bounds and penalties. */
#ifndef TESTS_SOLVER_DRAW_H
#define TESTS_SOLVER_DRAW_H

#include "solver/support/objective.h"
#include "solver/support/rig.h"

typedef struct draw {
    objective g;
    rig *r;
    form hessian;
    char description[300];
} draw;

/* Ready to be solved by AUTO. */
draw *draw_create(uint64_t seed, int32_t max_sites, double least_alpha);
void draw_destroy(draw *d);

#endif
