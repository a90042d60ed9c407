#include "linalg/dense.h"

#include "linalg/vector.h"

/* LAPACK with 32-bit integers. Fortran takes the length of each string after the other arguments.
 *
 * On a bad argument LAPACK prints and stops the program, and a leading dimension of 0 is one: an
 * empty matrix must never reach it. Nor must a NaN, for which it promises nothing. */
void dppsv_(const char *uplo, const int *n, const int *nrhs, double *ap, double *b, const int *ldb,
            int *info, size_t uplo_length);
void dgesv_(const int *n, const int *nrhs, double *a, const int *lda, int *ipiv, double *b,
            const int *ldb, int *info);
void dspev_(const char *jobz, const char *uplo, const int *n, double *ap, double *w, double *z,
            const int *ldz, double *work, int *info, size_t jobz_length, size_t uplo_length);

static const int one_column = 1;

bool otr_dense_solve_definite(int32_t n, double *packed, double *b)
{
    if (!otr_vector_is_finite(otr_packed_size(n), packed)) {
        return false;
    }
    int order = n;
    int info = 0;
    if (n > 0) {
        dppsv_("U", &order, &one_column, packed, b, &order, &info, 1);
    }
    return info == 0 && otr_vector_is_finite((size_t)n, b);
}

bool otr_dense_solve(int32_t n, double *matrix, int *pivots, double *b)
{
    if (!otr_vector_is_finite((size_t)n * (size_t)n, matrix)) {
        return false;
    }
    int order = n;
    int info = 0;
    if (n > 0) {
        dgesv_(&order, &one_column, matrix, &order, pivots, b, &order, &info);
    }
    return info == 0 && otr_vector_is_finite((size_t)n, b);
}

bool otr_dense_eigenvectors(int32_t n, double *packed, double *vectors, double *values)
{
    if (!otr_vector_is_finite(otr_packed_size(n), packed)) {
        return false;
    }
    int order = n;
    int info = 0;
    if (n > 0) {
        dspev_("V", "U", &order, packed, values, vectors, &order, values + n, &info, 1, 1);
    }
    return info == 0;
}
