/* An approximate Cholesky factor of a matrix, after Kyng and Sachdeva (arXiv:1605.02353).
 *
 * Eliminating a node joins all its neighbours. A random tree with the same expectation takes the
 * place of that clique, so the edges never grow in number. The factor is exact for paths and trees,
 * and no pivot is found by subtraction. Its random numbers are the same on every run.
 *
 * As in nested dissection, blocks of consecutive rows eliminate their interiors first, on threads.
 * That pays if neighbours have near indices, as along a Hilbert curve. */
#ifndef OTR_LINALG_APPROXIMATE_CHOLESKY_H
#define OTR_LINALG_APPROXIMATE_CHOLESKY_H

#include "linalg/sddm.h"

typedef struct otr_approximate_cholesky otr_approximate_cholesky;

/* Of a matrix that is no M-matrix it takes the positive weights only. `*factor` is NULL on
 * failure, and also, with OTREG_OK, if the matrix is found not to be positive definite. */
otreg_status otr_approximate_cholesky_create(const otr_sddm *sddm,
                                             otr_approximate_cholesky **factor);

/* Solves with the factor, in place. */
void otr_approximate_cholesky_solve(const otr_approximate_cholesky *factor, double *x);

/* Also for NULL. */
void otr_approximate_cholesky_destroy(otr_approximate_cholesky *factor);

#endif
