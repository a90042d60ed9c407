/* Conjugate gradients (Hestenes and Stiefel; truncated as by Steihaug) for (I + H L) x = b, where L
 * is symmetric and positive semidefinite and H is symmetric. The matrix is self-adjoint in <x, y> =
 * x' L y, the product that this CG works in. */
#ifndef OTR_LINALG_CG_H
#define OTR_LINALG_CG_H

#include "linalg/site_space.h"

typedef struct otr_cg_system {
    const otr_site_space *space;
    void (*apply_l)(void *context, const double *x, double *y);
    /* Clears *done if it has no product to give. */
    otreg_status (*apply_h)(void *context, const double *x, double *y, bool *done);
    void *context;
    double tolerance; /* on the residual's L-norm, relative to that of b */
    int32_t max_steps;
} otr_cg_system;

/* Finds x up to the null space of L, at one product with H a step, and its residual. It ends early
 * at negative curvature or a missing product. Either way b' L x > 0, unless x is 0. */
otreg_status otr_cg_solve(const otr_cg_system *system, const double *b, double *x,
                          double *residual);

#endif
