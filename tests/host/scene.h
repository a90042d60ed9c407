/* A small problem for each kind of prior, method and form of the Hessian.
 *
 * These functions assert nothing and allocate nothing themselves, so they may run on any thread and
 * while allocations fail. */
#ifndef TESTS_HOST_SCENE_H
#define TESTS_HOST_SCENE_H

#include <otreg/otreg.h>

enum { SCENE_SITES = 16 };
#define SCENE_ALPHA 4.0

typedef enum scene_prior {
    SCENE_CONVEX,
    SCENE_NONCONVEX,
    SCENE_MESH,
    SCENE_TRIANGLES,
    SCENE_IMAGE, /* two islands */
    SCENE_FUNCTION,
    N_SCENE_PRIORS
} scene_prior;

typedef enum scene_hessian {
    SCENE_NO_HESSIAN,
    SCENE_PRODUCT,
    SCENE_DIAGONAL,
    SCENE_DENSE,
    SCENE_SPARSE,
    SCENE_NEWTON_SOLVE,
    N_SCENE_HESSIANS
} scene_hessian;

/* The callbacks' `user`. Each of them first calls the hook, if there is one. */
typedef struct scene_hook {
    void (*call)(struct scene_hook *hook);
    otreg_transport *transport;
    otreg_solver *solver;
    int n_calls;
} scene_hook;

/* Each lies in the unit square. */
otreg_status scene_create_prior(scene_prior kind, otreg_prior **prior);

/* A spiral that reaches beyond the unit square, so that some Voronoi cells are empty. */
void scene_place_sites(int32_t n, double *sites);
/* With SCENE_SITES of those. */
otreg_status scene_create_transport(const otreg_prior *prior, otreg_transport **transport);
/* Masses with the prior's total; the first is 0. */
void scene_fill_targets(const otreg_prior *prior, int32_t n, double *targets);

/* A convex, separable quadratic. */
int scene_objective(int32_t n, const double *u, double *g, double *gradient, void *user);
otreg_status scene_set_hessian(otreg_solver *solver, scene_hessian form);

#endif
