/* A view of a symmetric sparse matrix: both triangles, each entry at most once. */
#ifndef OTR_LINALG_CSR_H
#define OTR_LINALG_CSR_H

#include <stdint.h>

typedef struct otr_csr {
    int32_t n;
    const int32_t *row_start;
    const int32_t *columns;
    const double *values;
} otr_csr;

/* Numbers the components of the graph of nonzero entries, in the order of their first rows, and
 * returns their count. A Laplacian becomes definite once each has a pinned or a shifted row. */
int32_t otr_csr_components(otr_csr matrix, int32_t *component);

#endif
