#include "fem/factor.h"

#include "fem/memory.h"

#include <stdlib.h>
#include <string.h>

#if __has_include(<cholmod.h>)
#include <cholmod.h>
#include <umfpack.h>
#else
#include <suitesparse/cholmod.h>
#include <suitesparse/umfpack.h>
#endif

/* SuiteSparse stores columns, so what it sees of our rows is the transpose. */
struct factor {
    const sparse *matrix;
    void *lu; /* or else: */
    cholmod_factor *cholesky;
    cholmod_common common;
    cholmod_dense *solution, *workspace[2];
};

factor *factor_cholesky(const sparse *matrix)
{
    factor *factors = allocate(1, sizeof *factors);
    cholmod_sparse view = {.nrow = matrix->n,
                           .ncol = matrix->n,
                           .nzmax = matrix->row_start[matrix->n],
                           .p = matrix->row_start,
                           .i = matrix->columns,
                           .x = matrix->values,
                           .stype = 1,
                           .itype = CHOLMOD_INT,
                           .xtype = CHOLMOD_REAL,
                           .dtype = CHOLMOD_DOUBLE,
                           .sorted = 1,
                           .packed = 1};
    factors->matrix = matrix;
    cholmod_start(&factors->common);
    /* On these meshes nested dissection takes longer to find than it saves. */
    factors->common.nmethods = 1;
    factors->common.method[0].ordering = CHOLMOD_AMD;
    factors->cholesky = cholmod_analyze(&view, &factors->common);
    if (!factors->cholesky || !cholmod_factorize(&view, factors->cholesky, &factors->common) ||
        factors->common.status != CHOLMOD_OK) {
        die("CHOLMOD could not factorise %d rows (status %d)", matrix->n, factors->common.status);
    }
    return factors;
}

factor *factor_lu(const sparse *matrix)
{
    factor *factors = allocate(1, sizeof *factors);
    factors->matrix = matrix;
    void *symbolic = NULL;
    int status = umfpack_di_symbolic(matrix->n, matrix->n, matrix->row_start, matrix->columns,
                                     matrix->values, &symbolic, NULL, NULL);
    if (status == UMFPACK_OK) {
        status = umfpack_di_numeric(matrix->row_start, matrix->columns, matrix->values, symbolic,
                                    &factors->lu, NULL, NULL);
    }
    umfpack_di_free_symbolic(&symbolic);
    if (status != UMFPACK_OK) {
        die("UMFPACK could not factorise %d rows (status %d)", matrix->n, status);
    }
    return factors;
}

static void solve_cholesky(factor *factors, const double *b, double *x)
{
    const size_t n = factors->matrix->n;
    cholmod_dense view = {.nrow = n,
                          .ncol = 1,
                          .nzmax = n,
                          .d = n,
                          .x = (double *)b,
                          .xtype = CHOLMOD_REAL,
                          .dtype = CHOLMOD_DOUBLE};
    if (!cholmod_solve2(CHOLMOD_A, factors->cholesky, &view, NULL, &factors->solution, NULL,
                        &factors->workspace[0], &factors->workspace[1], &factors->common)) {
        die("CHOLMOD could not solve (status %d)", factors->common.status);
    }
    memcpy(x, factors->solution->x, n * sizeof *x);
}

static void solve(factor *factors, int system, const double *b, double *x)
{
    if (factors->cholesky) {
        solve_cholesky(factors, b, x);
        return;
    }
    const sparse *matrix = factors->matrix;
    int status = umfpack_di_solve(system, matrix->row_start, matrix->columns, matrix->values, x, b,
                                  factors->lu, NULL, NULL);
    if (status != UMFPACK_OK) {
        die("UMFPACK could not solve (status %d)", status);
    }
}

void factor_solve(factor *factors, const double *b, double *x)
{
    solve(factors, UMFPACK_At, b, x);
}

void factor_solve_transposed(factor *factors, const double *b, double *x)
{
    solve(factors, UMFPACK_A, b, x);
}

void factor_destroy(factor *factors)
{
    if (factors->cholesky) {
        cholmod_free_dense(&factors->solution, &factors->common);
        cholmod_free_dense(&factors->workspace[0], &factors->common);
        cholmod_free_dense(&factors->workspace[1], &factors->common);
        cholmod_free_factor(&factors->cholesky, &factors->common);
        cholmod_finish(&factors->common);
    }
    umfpack_di_free_numeric(&factors->lu);
    free(factors);
}
