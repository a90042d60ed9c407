/* The caller's functions: every call of one goes through here, to be counted, timed and judged.
 *
 * A call that gives up returns OTREG_ERROR_CALLBACK. One that declines, or gives a number that is
 * not finite, returns OTREG_OK with *done cleared. */
#ifndef OTR_SOLVER_OBJECTIVE_CALLBACKS_H
#define OTR_SOLVER_OBJECTIVE_CALLBACKS_H

#include "linalg/laplacian.h"

#include <otreg/solver.h>
#include <stddef.h>

/* Of the forms that the caller has given, the last in this list is used. */
typedef enum otr_hessian_form {
    OTR_HESSIAN_NONE,
    OTR_HESSIAN_PRODUCTS,
    OTR_HESSIAN_DENSE,
    OTR_HESSIAN_NEWTON_SOLVE,
    OTR_HESSIAN_SPARSE,
    OTR_HESSIAN_DIAGONAL,
    OTR_N_HESSIAN_FORMS
} otr_hessian_form;

typedef struct otr_tally {
    int64_t objective_calls, hessian_calls;
    double seconds;
} otr_tally;

typedef struct otr_callbacks {
    const otr_site_space *space;
    void *user;
    otreg_objective_fn objective;
    otreg_hessian_product_fn product, approximation;
    otreg_hessian_matrix_fn matrix[OTR_N_HESSIAN_FORMS]; /* dense, sparse and diagonal */
    otreg_newton_solve_fn newton_solve;
    otreg_monitor_fn monitor;
    void *monitor_user;

    const double *latest; /* the control at which the Hessian may be asked for; NULL for none */
    otr_tally tally;
    int declined_with; /* the code of the latest call, if it declined; 0 if it gave a NaN */
    int code;          /* the one that ended the running call into the solver */
    bool destroyed;    /* a callback has destroyed the solver: no other may follow */
} otr_callbacks;

/* A steady clock. */
double otr_seconds(void);

/* `u` must stay as it is for as long as its Hessian is wanted. */
otreg_status otr_callbacks_objective(otr_callbacks *callbacks, const double *u, double *g,
                                     double *gradient, bool *done);
otreg_status otr_callbacks_product(otr_callbacks *callbacks, bool is_approximate, const double *v,
                                   double *product, bool *done);
otreg_status otr_callbacks_matrix(otr_callbacks *callbacks, otreg_hessian_matrix_fn fill,
                                  size_t n_values, double *values, bool *done);
otreg_status otr_callbacks_newton_solve(otr_callbacks *callbacks, double alpha, otr_csr theta,
                                        const double *rhs, double *step, bool *done);
otreg_status otr_callbacks_monitor(otr_callbacks *callbacks, int32_t step, double objective,
                                   double residual_norm, double step_length, int32_t n_cells);

/* The failure for an objective that has just declined where no shorter step exists. */
otreg_status otr_callbacks_no_shorter_step(otr_callbacks *callbacks, const char *where);

#endif
