/* Sparse direct solves. The matrix must outlive its factor. */
#ifndef EXAMPLES_FEM_FACTOR_H
#define EXAMPLES_FEM_FACTOR_H

#include "fem/sparse.h"

typedef struct factor factor;

/* By CHOLMOD, for a symmetric positive definite matrix. */
factor *factor_cholesky(const sparse *matrix);
/* By UMFPACK, for any regular matrix. */
factor *factor_lu(const sparse *matrix);

/* Solve matrix x = b, and its transpose. x must not overlap b. */
void factor_solve(factor *factors, const double *b, double *x);
void factor_solve_transposed(factor *factors, const double *b, double *x);

void factor_destroy(factor *factors);

#endif
