/* The wheel links no LAPACK: these forward the library's calls to SciPy's, whose routines have
 * 32-bit integers and take no lengths of strings. */
#include <otreg/status.h>
#include <stddef.h>

typedef void dppsv_fn(const char *, const int *, const int *, double *, double *, const int *,
                      int *);
typedef void dspev_fn(const char *, const char *, const int *, double *, double *, double *,
                      const int *, double *, int *);
typedef void dgetrs_fn(const char *, const int *, const int *, const double *, const int *,
                       const int *, double *, const int *, int *);
typedef void dgetf2_fn(const int *, const int *, double *, const int *, int *, int *);
typedef void dlaswp_fn(const int *, double *, const int *, const int *, const int *, const int *,
                       const int *);
typedef void dtrsm_fn(const char *, const char *, const char *, const char *, const int *,
                      const int *, const double *, const double *, const int *, double *,
                      const int *);
typedef void dgemm_fn(const char *, const char *, const int *, const int *, const int *,
                      const double *, const double *, const int *, const double *, const int *,
                      const double *, double *, const int *);

/* Written once, as the package is imported. */
OTREG_API dppsv_fn *otr_scipy_dppsv;
OTREG_API dspev_fn *otr_scipy_dspev;
OTREG_API dgetrs_fn *otr_scipy_dgetrs;
OTREG_API dgetf2_fn *otr_scipy_dgetf2;
OTREG_API dlaswp_fn *otr_scipy_dlaswp;
OTREG_API dtrsm_fn *otr_scipy_dtrsm;
OTREG_API dgemm_fn *otr_scipy_dgemm;

dppsv_fn dppsv_;
dspev_fn dspev_;
dgetrs_fn dgetrs_;
dgetf2_fn dgetrf2_;

/* Columns: enough for dgemm to run near its peak. */
enum { PANEL = 64 };

void dppsv_(const char *uplo, const int *n, const int *nrhs, double *ap, double *b, const int *ldb,
            int *info)
{
    otr_scipy_dppsv(uplo, n, nrhs, ap, b, ldb, info);
}

void dspev_(const char *jobz, const char *uplo, const int *n, double *ap, double *w, double *z,
            const int *ldz, double *work, int *info)
{
    otr_scipy_dspev(jobz, uplo, n, ap, w, z, ldz, work, info);
}

void dgetrs_(const char *trans, const int *n, const int *nrhs, const double *a, const int *lda,
             const int *ipiv, double *b, const int *ldb, int *info)
{
    otr_scipy_dgetrs(trans, n, nrhs, a, lda, ipiv, b, ldb, info);
}

/* SciPy lacks this routine, and its dgetrf takes megabytes of stack. So this is the right-looking
 * blocked LU factorisation, for m >= n. It ends at the first pivot that is 0. */
void dgetrf2_(const int *m, const int *n, double *a, const int *lda, int *ipiv, int *info)
{
    const int increment = 1;
    const double one = 1;
    const double minus_one = -1;
    *info = 0;
    for (int done = 0; done < *n && *info == 0; done += PANEL) {
        int end = done + PANEL < *n ? done + PANEL : *n;
        int width = end - done;
        int height = *m - done;
        double *panel = a + (size_t)done * (size_t)*lda + done;
        otr_scipy_dgetf2(&height, &width, panel, lda, ipiv + done, info);
        for (int k = done; k < end; k++) {
            ipiv[k] += done;
        }

        int first = done + 1;
        int below = *m - end;
        int beside = *n - end;
        double *right = a + (size_t)end * (size_t)*lda;
        otr_scipy_dlaswp(&done, a, lda, &first, &end, ipiv, &increment);
        if (beside > 0) {
            otr_scipy_dlaswp(&beside, right, lda, &first, &end, ipiv, &increment);
            otr_scipy_dtrsm("L", "L", "N", "U", &width, &beside, &one, panel, lda, right + done,
                            lda);
            otr_scipy_dgemm("N", "N", &below, &beside, &width, &minus_one, panel + width, lda,
                            right + done, lda, &one, right + end, lda);
        }
    }
}
