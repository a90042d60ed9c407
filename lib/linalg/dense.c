#include "linalg/dense.h"

#include "linalg/vector.h"

/* A host may link a LAPACK with 64-bit integers under the same names. So every integer that goes
 * there has 64 bits and is not negative: on a little-endian machine, either kind reads it right.
 * Fortran takes the length of each string after the other arguments.
 *
 * On a bad argument LAPACK prints and stops the program, and a leading dimension of 0 is one: an
 * empty matrix must never reach it. Nor must a NaN, for which it promises nothing. */
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
typedef int64_t integer;
#else
typedef int32_t integer;
#endif

void dppsv_(const char *uplo, const integer *n, const integer *nrhs, double *ap, double *b,
            const integer *ldb, integer *info, size_t uplo_length);
void dgetrf2_(const integer *m, const integer *n, double *a, const integer *lda, void *ipiv,
              integer *info);
void dgetrs_(const char *trans, const integer *n, const integer *nrhs, const double *a,
             const integer *lda, const void *ipiv, double *b, const integer *ldb, integer *info,
             size_t trans_length);
void dspev_(const char *jobz, const char *uplo, const integer *n, double *ap, double *w, double *z,
            const integer *ldz, double *work, integer *info, size_t jobz_length,
            size_t uplo_length);

static const integer one_column = 1;

bool otr_dense_solve_definite(int32_t n, double *packed, double *b)
{
    if (!otr_vector_is_finite(otr_packed_size(n), packed)) {
        return false;
    }
    integer order = n;
    integer info = 0;
    if (n > 0) {
        dppsv_("U", &order, &one_column, packed, b, &order, &info, 1);
    }
    return info == 0 && otr_vector_is_finite((size_t)n, b);
}

/* Not dgesv: in a threaded OpenBLAS that takes megabytes of stack, for 25 unknowns already. */
bool otr_dense_solve(int32_t n, double *matrix, int64_t *pivots, double *b)
{
    if (!otr_vector_is_finite((size_t)n * (size_t)n, matrix)) {
        return false;
    }
    integer order = n;
    integer info = 0;
    if (n > 0) {
        dgetrf2_(&order, &order, matrix, &order, pivots, &info);
    }
    if (n > 0 && info == 0) {
        dgetrs_("N", &order, &one_column, matrix, &order, pivots, b, &order, &info, 1);
    }
    return info == 0 && otr_vector_is_finite((size_t)n, b);
}

bool otr_dense_eigenvectors(int32_t n, double *packed, double *vectors, double *values)
{
    if (!otr_vector_is_finite(otr_packed_size(n), packed)) {
        return false;
    }
    integer order = n;
    integer info = 0;
    if (n > 0) {
        dspev_("V", "U", &order, packed, values, vectors, &order, values + n, &info, 1, 1);
    }
    return info == 0;
}
