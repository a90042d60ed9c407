/* Dense systems and eigenvectors, by LAPACK. Each returns false if it found no finite answer.
 *
 * A packed matrix is symmetric, and holds its upper triangle column by column. */
#ifndef OTR_LINALG_DENSE_H
#define OTR_LINALG_DENSE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Where entry (row, column) of a packed matrix stands, for row <= column. */
static inline size_t otr_packed_index(int32_t row, int32_t column)
{
    return (size_t)column * (size_t)(column + 1) / 2 + (size_t)row;
}

static inline size_t otr_packed_size(int32_t n)
{
    return otr_packed_index(0, n);
}

/* Replaces b by the solution, and the positive definite matrix by its Cholesky factor. */
bool otr_dense_solve_definite(int32_t n, double *packed, double *b);

/* The same for any n by n matrix, stored column by column. `pivots` has room for n. */
bool otr_dense_solve(int32_t n, double *matrix, int64_t *pivots, double *b);

/* Writes the eigenvalues in ascending order, and their vectors one after another. It destroys the
 * matrix, and works in the 3 n places that must follow the values. */
bool otr_dense_eigenvectors(int32_t n, double *packed, double *vectors, double *values);

#endif
