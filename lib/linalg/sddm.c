#include "linalg/sddm.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"

#include <float.h>
#include <math.h>
#include <stdatomic.h>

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

typedef struct copying {
    otr_sddm *sddm;
    otr_csr matrix;
    double scale;
    const double *shift;
    atomic_bool has_negative;
} copying;

/* For a row that is not pinned. An edge to a pinned unknown adds to the excess. Returns whether it
 * is the row of an M-matrix. */
static bool copy_row(const copying *task, int32_t i)
{
    const otr_sddm *sddm = task->sddm;
    const otr_csr matrix = task->matrix;
    int32_t end = matrix.row_start[i];
    double diagonal = task->shift ? task->shift[i] : 0;
    double excess = task->scale * row_sum(matrix, i) + diagonal;
    bool positive = true;
    for (int32_t k = matrix.row_start[i]; k < matrix.row_start[i + 1]; k++) {
        int32_t j = matrix.columns[k];
        double weight = -task->scale * matrix.values[k];
        bool is_edge = (j != i) & !sddm->pinned[j] & (weight != 0);
        diagonal -= j == i ? weight : 0;
        excess += sddm->pinned[j] ? weight : 0;
        sddm->columns[end] = j;
        sddm->weights[end] = weight;
        end += is_edge;
        positive &= !is_edge | (weight > 0);
    }
    sddm->row_end[i] = end;
    sddm->diagonal[i] = diagonal;
    sddm->excess[i] = excess;
    return positive && excess >= 0;
}

static void copy_rows(void *context, otr_block block)
{
    copying *task = context;
    const otr_sddm *sddm = task->sddm;
    for (int32_t i = block.begin; i < block.end; i++) {
        sddm->row_start[i] = task->matrix.row_start[i];
        if (sddm->pinned[i]) {
            sddm->excess[i] = sddm->diagonal[i] = 1;
            sddm->row_end[i] = sddm->row_start[i];
        } else if (!copy_row(task, i)) {
            task->has_negative = true;
        }
    }
}

otreg_status otr_sddm_init(otr_sddm *sddm, otr_csr matrix, double scale, const double *shift,
                           int32_t threads)
{
    int32_t n = matrix.n;
    *sddm = (otr_sddm){.n = n,
                       .threads = threads,
                       .row_start = OTR_ALLOCATE(int32_t, n),
                       .row_end = OTR_ALLOCATE(int32_t, n),
                       .columns = OTR_ALLOCATE(int32_t, matrix.row_start[n]),
                       .weights = OTR_ALLOCATE(double, matrix.row_start[n]),
                       .excess = OTR_ALLOCATE(double, n),
                       .diagonal = OTR_ALLOCATE(double, n),
                       .pinned = OTR_ALLOCATE_ZEROED(bool, n)};
    if (!sddm->row_start || !sddm->row_end || !sddm->columns || !sddm->weights || !sddm->excess ||
        !sddm->diagonal || !sddm->pinned) {
        return OTR_NO_MEMORY("a sparse matrix");
    }
    for (int32_t i = 0; shift && i < n; i++) {
        sddm->pinned[i] = shift[i] == INFINITY;
    }
    copying task = {sddm, matrix, scale, shift, false};
    otr_for_blocks(threads, n, OTR_SDDM_BLOCK, copy_rows, &task);
    sddm->is_m_matrix = !task.has_negative;
    return OTREG_OK;
}

void otr_sddm_release(otr_sddm *sddm)
{
    free(sddm->row_start);
    free(sddm->row_end);
    free(sddm->columns);
    free(sddm->weights);
    free(sddm->excess);
    free(sddm->diagonal);
    free(sddm->pinned);
}

void otr_sddm_multiply(const otr_sddm *sddm, int32_t begin, int32_t end, const double *x, double *y)
{
    for (int32_t i = begin; i < end; i++) {
        /* With mixed signs it is the row's sum that cancels, so the plain form is the safer. */
        double own = sddm->is_m_matrix ? x[i] : 0;
        double sum = (sddm->is_m_matrix ? sddm->excess[i] : sddm->diagonal[i]) * x[i];
        for (int32_t k = sddm->row_start[i]; k < sddm->row_end[i]; k++) {
            sum += sddm->weights[k] * (own - x[sddm->columns[k]]);
        }
        y[i] = sum;
    }
}
