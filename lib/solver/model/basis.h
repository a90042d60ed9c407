/* A tall matrix Z, one row per site, that grows by columns. Its passes run on threads, and give the
 * same bits on any number.
 *
 * The columns stand in panels, in which a site's entries fill one cache line. A pass over the cells
 * with mass thus reads nothing else, and every kernel vectorises without reordering a sum. */
#ifndef OTR_SOLVER_MODEL_BASIS_H
#define OTR_SOLVER_MODEL_BASIS_H

#include "linalg/laplacian.h"

enum { OTR_PANEL_WIDTH = 8, OTR_MAX_DIRECTIONS = 512 };

typedef struct otr_panel_row {
    double at[OTR_PANEL_WIDTH];
} otr_panel_row;

typedef struct otr_basis {
    const otr_site_space *space;
    int32_t k; /* the columns in use; the rest of their last panel is 0 */
    int32_t n_allocated;
    otr_panel_row *panel[OTR_MAX_DIRECTIONS / OTR_PANEL_WIDTH];
    void *allocation[OTR_MAX_DIRECTIONS / OTR_PANEL_WIDTH];
    double *partial; /* each block's share of a sum */
    size_t partial_capacity;
} otr_basis;

/* Leaves it empty, and fit for use. */
void otr_basis_release(otr_basis *basis);
/* Releases the panels that are not in use. */
void otr_basis_trim(otr_basis *basis);
/* Makes room for one more column, of at most OTR_MAX_DIRECTIONS. */
otreg_status otr_basis_reserve(otr_basis *basis);
void otr_basis_append(otr_basis *basis, double factor, const double *column);
void otr_basis_get_column(const otr_basis *basis, int32_t j, double *column);

/* c = Z' x. It skips the rows in which x is 0. */
void otr_basis_project(otr_basis *basis, const double *x, double *c);
/* x = Z c, in the given rows only; in all for NULL. */
void otr_basis_combine(otr_basis *basis, const otr_rows *rows, const double *c, double *x);
/* Z += x c' */
void otr_basis_add_outer(otr_basis *basis, const double *x, const double *c);
/* Z = Z Q, for the n_kept columns of Q that stand one after another. */
void otr_basis_rotate(otr_basis *basis, int32_t n_kept, const double *q);
/* Z' L Z, packed. */
void otr_basis_gram(otr_basis *basis, const otr_laplacian *laplacian, double *packed);
/* The k eigenvalues of Z' L Z, ascending, and then their vectors, in a new array. The values are 0
 * if there are none to be had. */
otreg_status otr_basis_spectrum(otr_basis *basis, const otr_laplacian *laplacian,
                                double **spectrum);

#endif
