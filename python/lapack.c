/* The wheel links no LAPACK: these forward the library's calls to SciPy's, whose routines take no
 * lengths of strings. */
#include <otreg/status.h>

typedef void dppsv_fn(const char *, const int *, const int *, double *, double *, const int *,
                      int *);
typedef void dgesv_fn(const int *, const int *, double *, const int *, int *, double *, const int *,
                      int *);
typedef void dspev_fn(const char *, const char *, const int *, double *, double *, double *,
                      const int *, double *, int *);

dppsv_fn dppsv_;
dgesv_fn dgesv_;
dspev_fn dspev_;

/* Written once, as the package is imported. */
OTREG_API dppsv_fn *otr_scipy_dppsv;
OTREG_API dgesv_fn *otr_scipy_dgesv;
OTREG_API dspev_fn *otr_scipy_dspev;

void dppsv_(const char *uplo, const int *n, const int *nrhs, double *ap, double *b, const int *ldb,
            int *info)
{
    otr_scipy_dppsv(uplo, n, nrhs, ap, b, ldb, info);
}

void dgesv_(const int *n, const int *nrhs, double *a, const int *lda, int *ipiv, double *b,
            const int *ldb, int *info)
{
    otr_scipy_dgesv(n, nrhs, a, lda, ipiv, b, ldb, info);
}

void dspev_(const char *jobz, const char *uplo, const int *n, double *ap, double *w, double *z,
            const int *ldz, double *work, int *info)
{
    otr_scipy_dspev(jobz, uplo, n, ap, w, z, ldz, work, info);
}
