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

/* Appends row i, which is not pinned. A link to a pinned unknown is one to the ground. */
static void append_row(otr_sddm *network, otr_csr matrix, double scale, double shift, int32_t i)
{
    int32_t end = network->row_start[i];
    double ground = scale * row_sum(matrix, i) + shift;
    network->diagonal[i] = shift;
    for (int32_t k = matrix.row_start[i]; k < matrix.row_start[i + 1]; k++) {
        int32_t j = matrix.columns[k];
        double weight = -scale * matrix.values[k];
        if (j == i) {
            network->diagonal[i] -= weight;
        } else if (network->pinned[j]) {
            ground += weight;
        } else if (weight != 0) {
            network->columns[end] = j;
            network->weights[end++] = weight;
            network->passive &= weight > 0;
        }
    }
    network->ground[i] = ground;
    network->passive &= ground >= 0;
    network->row_start[i + 1] = end;
}

otreg_status otr_sddm_init(otr_sddm *network, otr_csr matrix, double scale, const double *shift)
{
    int32_t n = matrix.n;
    *network = (otr_sddm){.n = n,
                          .row_start = OTR_ALLOCATE_ZEROED(int32_t, n + 1),
                          .columns = OTR_ALLOCATE(int32_t, matrix.row_start[n]),
                          .weights = OTR_ALLOCATE(double, matrix.row_start[n]),
                          .ground = OTR_ALLOCATE(double, n),
                          .diagonal = OTR_ALLOCATE(double, n),
                          .pinned = OTR_ALLOCATE_ZEROED(bool, n),
                          .passive = true};
    if (!network->row_start || !network->columns || !network->weights || !network->ground ||
        !network->diagonal || !network->pinned) {
        return OTR_NO_MEMORY("a sparse matrix");
    }
    for (int32_t i = 0; shift && i < n; i++) {
        network->pinned[i] = shift[i] == INFINITY;
    }
    for (int32_t i = 0; i < n; i++) {
        if (network->pinned[i]) {
            network->ground[i] = network->diagonal[i] = 1;
            network->row_start[i + 1] = network->row_start[i];
        } else {
            append_row(network, matrix, scale, shift ? shift[i] : 0, i);
        }
    }
    return OTREG_OK;
}

void otr_sddm_release(otr_sddm *network)
{
    free(network->row_start);
    free(network->columns);
    free(network->weights);
    free(network->ground);
    free(network->diagonal);
    free(network->pinned);
}

void otr_sddm_multiply(const otr_sddm *network, const double *x, double *y)
{
    for (int32_t i = 0; i < network->n; i++) {
        /* With mixed signs it is the row's sum that cancels, so the plain form is the safer. */
        double own = network->passive ? x[i] : 0;
        double sum = (network->passive ? network->ground[i] : network->diagonal[i]) * x[i];
        for (int32_t k = network->row_start[i]; k < network->row_start[i + 1]; k++) {
            sum += network->weights[k] * (own - x[network->columns[k]]);
        }
        y[i] = sum;
    }
}
