/* L-BFGS (Nocedal, 1980) in the product x' H y, with a deflation as its first inverse.
 *
 * H is known only by differences of gradients. So each vector is kept with its image: n entries of
 * mass, and then the n of H times those. */
#ifndef OTR_SOLVER_PROXIMAL_LBFGS_H
#define OTR_SOLVER_PROXIMAL_LBFGS_H

#include "solver/model/secants.h"

enum { OTR_LBFGS_PAIRS = 8 };

typedef struct otr_lbfgs {
    const otr_site_space *space;
    double *s[OTR_LBFGS_PAIRS], *y[OTR_LBFGS_PAIRS]; /* the newest first */
    int32_t n_pairs;
    double *work, *scratch;

    otr_secants deflation;
    int32_t max_deflated, n_since_restart;
    double shrinkage[OTR_MAX_DIRECTIONS]; /* of each of its directions, less 1 */
} otr_lbfgs;

/* For a zeroed structure, which must be released even on failure. */
otreg_status otr_lbfgs_init(otr_lbfgs *lbfgs, const otr_site_space *space);
void otr_lbfgs_release(otr_lbfgs *lbfgs);

double otr_lbfgs_dot(const otr_lbfgs *lbfgs, const double *x, const double *y);

/* For a function with the Hessian I + gain L H, whose gradient has changed by y along s. */
void otr_lbfgs_update(otr_lbfgs *lbfgs, const double *s, const double *y);
/* Adapts the pairs to this many times the gain. */
void otr_lbfgs_scale_gain(otr_lbfgs *lbfgs, double factor);
/* Offers the deflation a vector. Now and then it keeps its leading Ritz vectors of L H. */
otreg_status otr_lbfgs_deflate(otr_lbfgs *lbfgs, const double *x, const otr_laplacian *laplacian,
                               double gain);

/* Multiplies by the inverse Hessian. */
void otr_lbfgs_apply(otr_lbfgs *lbfgs, double *x);

#endif
