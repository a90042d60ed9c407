/* A solver whose callbacks pass through checks of what the library promises them, and which can
 * make them fail. Every form of the Hessian is derived from one function for its products. */
#ifndef TESTS_SOLVER_RIG_H
#define TESTS_SOLVER_RIG_H

#include "support/test.h"

#include <stdbool.h>

typedef enum form {
    FORM_NONE,
    FORM_PRODUCTS,
    FORM_DENSE,
    FORM_OWN_SOLVE,
    FORM_TRIDIAGONAL, /* this and the next only suit a g whose Hessian has that shape */
    FORM_DIAGONAL
} form;

typedef struct callbacks {
    otreg_objective_fn objective;
    otreg_hessian_product_fn product;
    void *user;
} callbacks;

typedef struct rig rig;
struct rig {
    otreg_transport *transport;
    otreg_solver *solver;
    int32_t n;
    double total_mass, alpha;
    double tolerance; /* the solver's, for the checks; 1e-6 unless the test says otherwise */
    callbacks g;
    double *lower, *upper;                  /* as set by rig_set_bounds() */
    double coefficient, exponent, *volumes; /* and by rig_set_penalty() */
    double distortion;                      /* the approximation is this many times the Hessian */

    int64_t n_objectives, n_hessians, n_approximations;
    double *latest; /* the control of the latest call of the objective, if that succeeded */
    /* Runs after each callback: may spoil its results, and gives its code. Only the objective has a
     * `value`. */
    int (*meddle)(rig *r, double *value, double *results);
    void *context;
};

/* Takes over the prior. */
rig *rig_create(otreg_prior *prior, int32_t n, const double *sites, double alpha, callbacks g);
void rig_destroy(rig *r);

/* Density 1 on [-1, 1]^2. */
otreg_prior *square_prior(void);
/* The centres of side * side squares in it, in a new array. */
double *grid_sites(int32_t side);

void rig_set(rig *r, otreg_method method, form hessian);
void rig_set_alpha(rig *r, double alpha);
/* Either may be NULL. The arrays are copied. */
void rig_set_bounds(rig *r, const double *lower, const double *upper);
void rig_set_penalty(rig *r, double coefficient, double exponent, const double *volumes);
void rig_set_approximation(rig *r, double distortion);
/* Uniform in [-size, size]. */
void rig_set_random_weights(rig *r, double size, uint64_t seed);

int64_t rig_calls(const rig *r);
int64_t rig_count(const rig *r, otreg_count what);
/* Both in a new array. */
double *rig_masses(const rig *r);
double *rig_weights(const rig *r);

/* These two ask the transport and g, not the solver. The second is the largest error in the
 * optimality conditions: |r_i| between the bounds, and r_i's wrong sign at one. With a
 * penalty, a tiny mass may be off by the resolution that the header states. */
double rig_objective(const rig *r);
double rig_optimality_error(const rig *r);

/* The solve converges, to a point that meets the optimality conditions and the solver's report. */
void rig_assert_solves(rig *r);

#endif
