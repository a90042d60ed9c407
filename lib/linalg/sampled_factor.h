/* An approximate Cholesky factor of a network, after Kyng and Sachdeva (arXiv:1605.02353).
 *
 * Eliminating a node links all its neighbours. A random tree with the same expectation takes the
 * place of that clique, so the links never grow in number. The factor is exact for paths and trees,
 * and no pivot is found by subtraction. Its random numbers are the same on every run. */
#ifndef OTR_LINALG_SAMPLED_FACTOR_H
#define OTR_LINALG_SAMPLED_FACTOR_H

#include "linalg/network.h"

typedef struct otr_sampled_factor otr_sampled_factor;

/* Of a network that is not passive it takes the positive weights only. `*factor` is NULL on
 * failure, and also, with OTREG_OK, if the matrix is found not to be positive definite. */
otreg_status otr_sampled_factor_create(const otr_network *network, otr_sampled_factor **factor);

/* Solves with the factor, in place. */
void otr_sampled_factor_solve(const otr_sampled_factor *factor, double *x);

/* Also for NULL. */
void otr_sampled_factor_destroy(otr_sampled_factor *factor);

#endif
