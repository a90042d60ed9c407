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

#endif
