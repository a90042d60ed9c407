/* The caller's functions: every call of one goes through here, to be counted, timed and judged.
 *
 * A call that gives up returns OTREG_ERROR_CALLBACK. One that declines, or gives a number that is
 * not finite, returns OTREG_OK with *done cleared. */
#ifndef OTR_SOLVER_HOST_H
#define OTR_SOLVER_HOST_H

#include "linalg/sparse.h"

#include <otreg/solver.h>
#include <stddef.h>

typedef struct otr_tally {
    int64_t objective_calls, hessian_calls;
    double seconds;
} otr_tally;

typedef struct otr_host {
    int32_t n;
    void *user;
    otreg_objective_fn objective;
    otreg_hessian_product_fn product;
    otreg_hessian_diagonal_fn diagonal;
    otreg_hessian_matrix_fn dense, sparse;
    otreg_newton_solve_fn newton_solve;
    otreg_monitor_fn monitor;
    void *monitor_user;

    const double *latest; /* the control at which the Hessian may be asked for; NULL for none */
    otr_tally tally;
    int declined_with; /* the code of the latest call, if it declined; 0 if it gave a NaN */
    int code;          /* the one that ended the running call into the solver */
    bool dismissed;    /* a callback has destroyed the solver: no other may follow */
} otr_host;

/* A steady clock. */
double otr_seconds(void);

/* `u` must stay as it is for as long as its Hessian is wanted. */
otreg_status otr_host_objective(otr_host *host, const double *u, double *g, double *gradient,
                                bool *done);
otreg_status otr_host_product(otr_host *host, const double *v, double *product, bool *done);
otreg_status otr_host_matrix(otr_host *host, otreg_hessian_matrix_fn fill, size_t n_values,
                             double *values, bool *done);
otreg_status otr_host_newton_solve(otr_host *host, double alpha, otr_csr theta, const double *rhs,
                                   double *step, bool *done);
otreg_status otr_host_monitor(otr_host *host, int32_t step, double objective, double residual_norm,
                              double step_length, int32_t n_cells);

/* The failure for an objective that has just declined where no shorter step exists. */
otreg_status otr_host_no_shorter_step(otr_host *host, const char *where);

#endif
