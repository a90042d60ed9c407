/* The four problems of Borchard and Wachsmuth (arXiv:2503.07105), as callbacks for libotreg.
 *
 * The state y solves K y = B u, where B puts the mass of each site on its node. The objective is
 * the misfit (y - y_d)' M (y - y_d) / 2, or in the nonconvex problem a product of two of them. */
#ifndef EXAMPLES_FEM_PROBLEM_H
#define EXAMPLES_FEM_PROBLEM_H

#include "fem/factor.h"
#include "fem/mesh.h"

typedef enum problem_kind {
    PROBLEM_STANDARD,   /* Poisson's equation on (-1, 1)^2, with a site at every node */
    PROBLEM_CONVECTION, /* a wind on (0, 1)^2 blows the source towards a square to be kept clean */
    PROBLEM_SUBDOMAIN,  /* the standard problem with sites in [0, 1]^2 only */
    PROBLEM_NONCONVEX   /* the standard misfit times that of a second target */
} problem_kind;

typedef struct misfit {
    double *target;   /* y_d */
    double *gradient; /* M (y - y_d) */
    double value;
} misfit;

typedef struct problem {
    problem_kind kind;
    double domain[8]; /* the four corners of the prior, whose density is 1 */
    int32_t n_sites;
    double *sites;
    int32_t *site_nodes;

    mesh grid;
    sparse stiffness, mass; /* K and M */
    factor *factors;        /* of K */

    double *state;     /* y and the misfits are those of the latest call of the objective */
    misfit misfits[2]; /* the second one is for the nonconvex problem */
    int64_t n_calls;   /* of both callbacks; each call solves two PDEs */
    double *work[2];
} problem;

problem *problem_create(problem_kind kind, int level);
void problem_destroy(problem *pde);

/* An otreg_objective_fn and an otreg_hessian_product_fn; `user` is the problem. */
int problem_objective(int32_t n, const double *u, double *g, double *gradient, void *user);
int problem_hessian_product(int32_t n, const double *u, const double *v, double *product,
                            void *user);

/* Weights xi that favour the nonconvex problem's first target (sign +1) or its second (-1). */
void problem_nonconvex_start(problem *pde, double sign, double alpha, double *xi);

#endif
