/* L = -Theta, the weighted graph Laplacian of a diagram, on the site space. */
#ifndef OTR_LINALG_LAPLACIAN_H
#define OTR_LINALG_LAPLACIAN_H

#include "linalg/halo.h"
#include "linalg/site_space.h"
#include "linalg/sparse.h"

/* Some of the sites, in ascending order. */
typedef struct otr_rows {
    int32_t n;
    const int32_t *index;
} otr_rows;

/* A view of a transport's Theta, or a copy that outlasts the transport's next weights. */
typedef struct otr_laplacian {
    const otr_site_space *space;
    otr_csr theta; /* across ranks, only its own columns, though with the whole diagonal */
    otr_ghost_columns ghost_columns; /* the others */
    int64_t revision;                /* the transport's, which tells one diagram from another */

    otr_rows coupled; /* of a copy: the rows that are not zero, often a small part */
    int32_t *indices;
    double *values;
    size_t index_capacity, value_capacity;
} otr_laplacian;

/* `copy` starts out zeroed, and reuses its memory. */
otreg_status otr_laplacian_copy(otr_laplacian *copy, const otr_laplacian *view);
void otr_laplacian_release(otr_laplacian *copy);

/* y = scale L x. It takes differences of x, so a large constant in x does no harm. A copy reads x
 * in the coupled rows only. */
void otr_laplacian_apply(const otr_laplacian *laplacian, double scale, const double *x, double *y);

void otr_laplacian_get_diagonal(const otr_laplacian *laplacian, double *diagonal);
otr_matrix_rows otr_laplacian_rows(const otr_laplacian *laplacian);

/* Prepares scale L + diag(shift) for otr_sparse_solve(), as otr_sparse_create() does. */
otreg_status otr_laplacian_prepare(const otr_laplacian *laplacian, double scale,
                                   const double *shift, otr_sparse **system);

#endif
