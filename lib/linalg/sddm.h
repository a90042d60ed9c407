/* A symmetric matrix, seen as a network of conductances:
 *
 *     (A x)_i = ground_i x_i + sum_j weight_ij (x_i - x_j).
 *
 * A Laplacian in this form keeps its weak links beside links that are 1e16 times as strong. */
#ifndef OTR_LINALG_SDDM_H
#define OTR_LINALG_SDDM_H

#include "linalg/csr.h"

#include <otreg/status.h>
#include <stdbool.h>

typedef struct otr_sddm {
    int32_t n;
    int32_t *row_start, *columns; /* the nonzero entries off the diagonal, both triangles */
    double *weights;              /* their negatives */
    double *ground;               /* the sum of each row */
    double *diagonal;
    bool *pinned; /* such a row is that of the identity */
    bool passive; /* no weight and no ground is negative */
} otr_sddm;

/* Copies scale * matrix + diag(shift), as otr_sparse_create() describes it. */
otreg_status otr_sddm_init(otr_sddm *network, otr_csr matrix, double scale, const double *shift);
/* Also after a failed init. */
void otr_sddm_release(otr_sddm *network);

/* y = A x. */
void otr_sddm_multiply(const otr_sddm *network, const double *x, double *y);

#endif
