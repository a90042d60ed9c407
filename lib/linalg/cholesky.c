#include "linalg/cholesky.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

/* pkg-config and CMake name the folder suitesparse itself; without them it is found by its name. */
#if __has_include(<cholmod.h>)
#include <cholmod.h>
#else
#include <suitesparse/cholmod.h>
#endif

/* The cholmod_l functions, since a factor may have more than 2^31 entries. */
typedef SuiteSparse_long long_index;

/* Relative to its diagonal entry. A smaller pivot has fewer than seven digits left. */
#define LEAST_PIVOT 1e-9

struct otr_cholesky {
    cholmod_common common; /* its own, so that factors on different threads share nothing */
    cholmod_factor *factor;
    cholmod_dense *solution, *workspace[2]; /* kept from one solve to the next */
};

static void configure(cholmod_common *common)
{
    cholmod_l_start(common);
    common->print = 0;
    /* The supernodal code starts threads of its own, and its bits depend on those of the BLAS. */
    common->supernodal = CHOLMOD_SIMPLICIAL;
    /* L D L^T would go on past a negative pivot. */
    common->final_ll = 1;
    common->grow2 = 0;
    /* By default METIS may be tried, which reseeds rand() and sets signal handlers. */
    common->nmethods = 1;
    common->method[0].ordering = CHOLMOD_AMD;
}

static cholmod_sparse *upper_triangle(const otr_sddm *sddm, cholmod_common *common)
{
    size_t n = (size_t)sddm->n;
    size_t n_entries = n;
    for (int32_t i = 0; i < sddm->n; i++) {
        for (int32_t k = sddm->row_start[i]; k < sddm->row_end[i]; k++) {
            n_entries += sddm->columns[k] < i;
        }
    }
    cholmod_sparse *matrix = cholmod_l_allocate_sparse(n, n, n_entries, /*sorted=*/0, /*packed=*/1,
                                                       /*stype=*/1, CHOLMOD_REAL, common);
    if (!matrix) {
        return NULL;
    }
    long_index *column_start = matrix->p;
    long_index *rows = matrix->i;
    double *values = matrix->x;
    long_index end = 0;
    for (int32_t i = 0; i < sddm->n; i++) {
        for (int32_t k = sddm->row_start[i]; k < sddm->row_end[i]; k++) {
            if (sddm->columns[k] < i) {
                rows[end] = sddm->columns[k];
                values[end++] = -sddm->weights[k];
            }
        }
        rows[end] = i;
        values[end++] = sddm->diagonal[i];
        column_start[i + 1] = end;
    }
    return matrix;
}

/* Returns CHOLMOD's status, which each of its calls resets. */
static int factorise(const otr_sddm *sddm, otr_cholesky *exact)
{
    cholmod_sparse *matrix = upper_triangle(sddm, &exact->common);
    exact->factor = matrix ? cholmod_l_analyze(matrix, &exact->common) : NULL;
    if (exact->factor && exact->common.status == CHOLMOD_OK) {
        cholmod_l_factorize(matrix, exact->factor, &exact->common);
    }
    int status = exact->common.status;
    cholmod_l_free_sparse(&matrix, &exact->common);
    cholmod_l_free_work(&exact->common);
    return status;
}

otreg_status otr_cholesky_create(const otr_sddm *sddm, otr_cholesky **factor)
{
    int status = CHOLMOD_OUT_OF_MEMORY;
    *factor = OTR_ALLOCATE_ZEROED(otr_cholesky, 1);
    if (*factor) {
        configure(&(*factor)->common);
        status = factorise(sddm, *factor);
    }
    if (status != CHOLMOD_OK) {
        otr_cholesky_destroy(*factor);
        *factor = NULL;
    }
    /* The input is valid, so what is left of its errors is want of memory or of index range. */
    return status < CHOLMOD_OK ? OTR_NO_MEMORY("a sparse factorisation") : OTREG_OK;
}

bool otr_cholesky_is_accurate(const otr_cholesky *exact, const otr_sddm *sddm)
{
    const long_index *order = exact->factor->Perm;
    const long_index *column_start = exact->factor->p;
    const double *values = exact->factor->x;
    for (int32_t k = 0; k < sddm->n; k++) {
        double root = values[column_start[k]]; /* each column starts with its diagonal */
        if (!(root * root > LEAST_PIVOT * sddm->diagonal[order[k]])) {
            return false;
        }
    }
    return true;
}

otreg_status otr_cholesky_solve(otr_cholesky *exact, double *x)
{
    size_t n = exact->factor->n;
    cholmod_dense given = {.nrow = n,
                           .ncol = 1,
                           .nzmax = n,
                           .d = n,
                           .x = x,
                           .xtype = CHOLMOD_REAL,
                           .dtype = CHOLMOD_DOUBLE};
    if (!cholmod_l_solve2(CHOLMOD_A, exact->factor, &given, NULL, &exact->solution, NULL,
                          &exact->workspace[0], &exact->workspace[1], &exact->common)) {
        return OTR_NO_MEMORY("a sparse solve");
    }
    memcpy(x, exact->solution->x, n * sizeof *x);
    return OTREG_OK;
}

void otr_cholesky_destroy(otr_cholesky *exact)
{
    if (exact) {
        cholmod_l_free_dense(&exact->solution, &exact->common);
        cholmod_l_free_dense(&exact->workspace[0], &exact->common);
        cholmod_l_free_dense(&exact->workspace[1], &exact->common);
        cholmod_l_free_factor(&exact->factor, &exact->common);
        cholmod_l_finish(&exact->common);
        free(exact);
    }
}
