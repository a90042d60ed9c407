/* Newton's system with a diagonal D and the rest R of the Hessian:
 *
 *     (alpha I + (D + R) L) step = slope,
 *
 * where the step is one of xi, and changes the masses by -L step. R is the model, or the caller's
 * Hessian less the part of it in D. Conjugate gradients deal with R, and a sparse factor with D. */
#ifndef OTR_SOLVER_INTERIOR_SYSTEM_H
#define OTR_SOLVER_INTERIOR_SYSTEM_H

#include "solver/model/model.h"
#include "solver/objective/hessian.h"

typedef struct otr_interior_system {
    const otr_laplacian *laplacian;
    double alpha;
    double *diagonal, *slope; /* D is not negative */
    otr_model *model;         /* R is 0 if this and the next are NULL */
    otr_hessian *hessian;
    double *of_hessian; /* its part of D */

    double *step, *change;
    double *work[3];
    double *degree; /* the diagonal of L */
} otr_interior_system;

/* The mass that a cell gives up for a unit of its own slope, were all other weights held. */
static inline double otr_interior_system_mobility(const otr_interior_system *system, int32_t i)
{
    return 1 / (system->alpha / system->degree[i] + system->diagonal[i]);
}

/* Takes out of the slope what would only add a constant to the step, and returns that constant. An
 * iterative solve would leave errors in proportion to it. */
double otr_interior_system_remove_constant(otr_interior_system *system);

/* Sets the step and the change, unless the system is not definite in doubles. */
otreg_status otr_interior_system_solve(otr_interior_system *system, bool *solved);

#endif
