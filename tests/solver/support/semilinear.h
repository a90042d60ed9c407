/* The standard problem with the state equation -Laplace y + strength y^3 = u, its mass lumped. */
#ifndef TESTS_SOLVER_SEMILINEAR_H
#define TESTS_SOLVER_SEMILINEAR_H

#include "fem/problem.h"

typedef struct semilinear {
    problem *linear; /* the mesh, K, M and the target */
    double *cubic;   /* the coefficient of y^3 at each node; 0 on the boundary */
    double *state, *adjoint, *work[2];
    sparse jacobian;
    factor *factors; /* of the Jacobian at the state */
} semilinear;

semilinear *semilinear_create(int level, double strength);
void semilinear_destroy(semilinear *pde);

/* An otreg_objective_fn and an otreg_hessian_product_fn; `user` is the semilinear problem. */
int semilinear_objective(int32_t n, const double *u, double *g, double *gradient, void *user);
int semilinear_product(int32_t n, const double *u, const double *v, double *product, void *user);

#endif
