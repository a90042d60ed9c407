/* The Newton system (I + H L / alpha) step = rhs, for every form of the Hessian. */
#ifndef OTR_SOLVER_NEWTON_SYSTEM_H
#define OTR_SOLVER_NEWTON_SYSTEM_H

#include "linalg/laplacian.h"
#include "solver/objective/hessian.h"

typedef struct otr_newton_system {
    otr_hessian *hessian;
    const otr_laplacian *laplacian;
    double alpha;
    const double *rhs;
    double tolerance; /* where it is solved by CG */
} otr_newton_system;

/* Always gives a step with rhs' L step >= 0, which descends for a multiple of r as `rhs`. Where the
 * solution does not, or cannot be had, that is a truncated CG iterate, or else `rhs` itself. */
otreg_status otr_newton_system_solve(const otr_newton_system *system, double *step);

/* These factorise a loaded matrix, and find the step up to the null space of L. */
otreg_status otr_newton_solve_diagonal(const otr_newton_system *system, double *step, bool *solved);
otreg_status otr_newton_solve_sparse(const otr_newton_system *system, double *step, bool *solved);
otreg_status otr_newton_solve_dense(const otr_newton_system *system, double *step, bool *solved);

#endif
