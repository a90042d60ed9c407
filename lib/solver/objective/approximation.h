/* The caller's approximate Hessian H0, corrected by the true secants with the block BFGS update:
 *
 *     M = Z Z' + (I - Z V') H0 (I - V Z'),
 *
 * which is exact along the steps V and H0 across them. With M, g has a quadratic surrogate. */
#ifndef OTR_SOLVER_OBJECTIVE_APPROXIMATION_H
#define OTR_SOLVER_OBJECTIVE_APPROXIMATION_H

#include "solver/model/secants.h"
#include "solver/objective/hessian.h"
#include "solver/objective/iterate.h"

typedef struct otr_approximation {
    otr_hessian *hessian;
    otr_secants secants;
    otr_iterate base; /* the surrogate's; this and the vectors are allocated when first needed */
    double *s, *across, *scratch;
    double *start;   /* the weights before its first step */
    bool is_active;  /* the surrogate replaces g in trials and in products */
    bool has_failed; /* it has declined, is indefinite, or has predicted badly */
    int32_t n_steps;
} otr_approximation;

/* Leaves it fit for use. */
void otr_approximation_release(otr_approximation *approximation);
otreg_status otr_approximation_reserve(otr_approximation *approximation);

/* y = M x, unless it has failed by then. */
otreg_status otr_approximation_apply(otr_approximation *approximation, const double *x, double *y);
/* Sets g and its gradient from the masses likewise. */
otreg_status otr_approximation_evaluate(otr_approximation *approximation, otr_iterate *iterate);

#endif
