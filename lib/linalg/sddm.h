/* A symmetric matrix as a graph Laplacian plus a diagonal excess, which without negative terms is
 * a symmetric diagonally dominant M-matrix (SDDM):
 *
 *     (A x)_i = excess_i x_i + sum_j weight_ij (x_i - x_j).
 *
 * This form keeps weak edges beside edges that are 1e16 times as strong. */
#ifndef OTR_LINALG_SDDM_H
#define OTR_LINALG_SDDM_H

#include "linalg/csr.h"

#include <otreg/status.h>
#include <stdbool.h>

/* Rows that one thread takes at a time: a power of two, whose factor fits the second-level cache.
 */
enum { OTR_SDDM_BLOCK = 8192 };

typedef struct otr_sddm {
    int32_t n, threads;
    int32_t *row_start, *row_end; /* rows may leave gaps, so that threads can fill them */
    int32_t *columns;             /* the nonzero entries off the diagonal, both triangles */
    double *weights;              /* their negatives */
    double *excess;               /* the sum of each row */
    double *diagonal;
    bool *pinned;     /* such a row is that of the identity */
    bool is_m_matrix; /* no weight and no excess is negative */
} otr_sddm;

/* Copies scale * matrix + diag(shift), as otr_sparse_create() describes it. */
otreg_status otr_sddm_init(otr_sddm *sddm, otr_csr matrix, double scale, const double *shift,
                           int32_t threads);
/* Also after a failed init. */
void otr_sddm_release(otr_sddm *sddm);

/* Some rows of y = A x. */
void otr_sddm_multiply(const otr_sddm *sddm, int32_t begin, int32_t end, const double *x,
                       double *y);

#endif
