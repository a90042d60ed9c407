#include "linalg/sddm.h"

#include "base/error.h"
#include "base/memory.h"

#include <float.h>
#include <math.h>

/* A sum that rounding alone can explain is 0, so that a Laplacian stays one. */
static double row_sum(otr_csr matrix, int32_t i)
{
    double sum = 0;
    double magnitude = 0;
    for (int32_t k = matrix.row_start[i]; k < matrix.row_start[i + 1]; k++) {
        sum += matrix.values[k];
        magnitude += fabs(matrix.values[k]);
    }
    int32_t length = matrix.row_start[i + 1] - matrix.row_start[i];
    return fabs(sum) <= length * DBL_EPSILON * magnitude ? 0 : sum;
}

/* Appends row i, which is not pinned. An edge to a pinned unknown adds to the excess. */
static void append_row(otr_sddm *sddm, otr_csr matrix, double scale, double shift, int32_t i)
{
    int32_t end = sddm->row_start[i];
    double excess = scale * row_sum(matrix, i) + shift;
    sddm->diagonal[i] = shift;
    for (int32_t k = matrix.row_start[i]; k < matrix.row_start[i + 1]; k++) {
        int32_t j = matrix.columns[k];
        double weight = -scale * matrix.values[k];
        if (j == i) {
            sddm->diagonal[i] -= weight;
        } else if (sddm->pinned[j]) {
            excess += weight;
        } else if (weight != 0) {
            sddm->columns[end] = j;
            sddm->weights[end++] = weight;
            sddm->is_m_matrix &= weight > 0;
        }
    }
    sddm->excess[i] = excess;
    sddm->is_m_matrix &= excess >= 0;
    sddm->row_start[i + 1] = end;
}

otreg_status otr_sddm_init(otr_sddm *sddm, otr_csr matrix, double scale, const double *shift)
{
    int32_t n = matrix.n;
    *sddm = (otr_sddm){.n = n,
                       .row_start = OTR_ALLOCATE_ZEROED(int32_t, n + 1),
                       .columns = OTR_ALLOCATE(int32_t, matrix.row_start[n]),
                       .weights = OTR_ALLOCATE(double, matrix.row_start[n]),
                       .excess = OTR_ALLOCATE(double, n),
                       .diagonal = OTR_ALLOCATE(double, n),
                       .pinned = OTR_ALLOCATE_ZEROED(bool, n),
                       .is_m_matrix = true};
    if (!sddm->row_start || !sddm->columns || !sddm->weights || !sddm->excess || !sddm->diagonal ||
        !sddm->pinned) {
        return OTR_NO_MEMORY("a sparse matrix");
    }
    for (int32_t i = 0; shift && i < n; i++) {
        sddm->pinned[i] = shift[i] == INFINITY;
    }
    for (int32_t i = 0; i < n; i++) {
        if (sddm->pinned[i]) {
            sddm->excess[i] = sddm->diagonal[i] = 1;
            sddm->row_start[i + 1] = sddm->row_start[i];
        } else {
            append_row(sddm, matrix, scale, shift ? shift[i] : 0, i);
        }
    }
    return OTREG_OK;
}

void otr_sddm_release(otr_sddm *sddm)
{
    free(sddm->row_start);
    free(sddm->columns);
    free(sddm->weights);
    free(sddm->excess);
    free(sddm->diagonal);
    free(sddm->pinned);
}

void otr_sddm_multiply(const otr_sddm *sddm, const double *x, double *y)
{
    for (int32_t i = 0; i < sddm->n; i++) {
        /* With mixed signs it is the row's sum that cancels, so the plain form is the safer. */
        double own = sddm->is_m_matrix ? x[i] : 0;
        double sum = (sddm->is_m_matrix ? sddm->excess[i] : sddm->diagonal[i]) * x[i];
        for (int32_t k = sddm->row_start[i]; k < sddm->row_start[i + 1]; k++) {
            sum += sddm->weights[k] * (own - x[sddm->columns[k]]);
        }
        y[i] = sum;
    }
}
