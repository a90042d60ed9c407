/* L = -Theta of one diagram, copied so that it outlasts the transport's next move. */
#ifndef OTR_SOLVER_LAPLACIAN_H
#define OTR_SOLVER_LAPLACIAN_H

#include "linalg/sparse.h"

#include <otreg/transport.h>
#include <stddef.h>

/* Some of the sites, in ascending order. */
typedef struct otr_rows {
    int32_t n;
    const int32_t *index;
} otr_rows;

typedef struct otr_laplacian {
    otr_csr theta;
    otr_rows coupled; /* the rows that are not zero: often a small part */
    int64_t revision; /* the transport's, which tells one diagram from another */
    int32_t threads;

    int32_t *indices;
    double *values;
    size_t index_capacity, value_capacity;
} otr_laplacian;

/* Copies the transport's Theta, unless it holds that already. It starts out zeroed. */
otreg_status otr_laplacian_load(otr_laplacian *laplacian, otreg_transport *transport);
void otr_laplacian_release(otr_laplacian *laplacian);

/* y = scale L x. It takes differences of x, so a large constant in x does no harm, and reads x in
 * the coupled rows only. */
void otr_laplacian_apply(const otr_laplacian *laplacian, double scale, const double *x, double *y);

#endif
