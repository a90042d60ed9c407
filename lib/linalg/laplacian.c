#include "linalg/laplacian.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"

#include <string.h>

enum { ROWS_PER_BLOCK = 4096 };

static otr_rows list_coupled_rows(otr_csr theta, int32_t *index)
{
    int32_t n = 0;
    for (int32_t i = 0; i < theta.n; i++) {
        index[n] = i;
        int32_t begin = theta.row_start[i];
        n += theta.row_start[i + 1] - begin > 1 || theta.values[begin] != 0;
    }
    return (otr_rows){n, index};
}

otreg_status otr_laplacian_copy(otr_laplacian *copy, const otr_laplacian *view)
{
    otr_csr lent = view->theta;
    size_t n = (size_t)lent.n;
    size_t n_entries = (size_t)lent.row_start[n];
    copy->space = NULL;
    bool fits = OTR_RESERVE(copy->indices, copy->index_capacity, 2 * n + 1 + n_entries) &&
                OTR_RESERVE(copy->values, copy->value_capacity, n_entries + 1) &&
                otr_ghost_columns_copy(&copy->ghost_columns, &view->ghost_columns);
    OTR_TRY(otr_space_agree(view->space, fits ? OTREG_OK : OTR_NO_MEMORY("a copy of Theta")));
    int32_t *row_start = copy->indices + n;
    int32_t *columns = row_start + n + 1;
    memcpy(row_start, lent.row_start, (n + 1) * sizeof *row_start);
    memcpy(columns, lent.columns, n_entries * sizeof *columns);
    memcpy(copy->values, lent.values, n_entries * sizeof *lent.values);
    copy->theta = (otr_csr){lent.n, row_start, columns, copy->values};
    copy->coupled = list_coupled_rows(lent, copy->indices);
    copy->space = view->space;
    copy->revision = view->revision;
    return OTREG_OK;
}

void otr_laplacian_release(otr_laplacian *copy)
{
    free(copy->indices);
    free(copy->values);
    otr_ghost_columns_release(&copy->ghost_columns);
}

typedef struct product {
    const otr_laplacian *laplacian;
    double scale;
    const double *x;
    double *y;
} product;

static inline double row_times(otr_csr theta, int32_t i, const double *x)
{
    double sum = 0;
    for (int32_t entry = theta.row_start[i]; entry < theta.row_start[i + 1]; entry++) {
        sum += theta.values[entry] * (x[i] - x[theta.columns[entry]]);
    }
    return sum;
}

/* A block of coupled rows also clears the rows between its own. */
static void apply_block(void *context, otr_block block)
{
    const product *p = context;
    otr_csr theta = p->laplacian->theta;
    otr_rows coupled = p->laplacian->coupled;
    if (coupled.index) {
        int32_t begin = block.begin > 0 ? coupled.index[block.begin] : 0;
        int32_t end = block.end < coupled.n ? coupled.index[block.end] : theta.n;
        otr_vector_zero(end - begin, p->y + begin);
    }
    for (int32_t row = block.begin; row < block.end; row++) {
        int32_t i = coupled.index ? coupled.index[row] : row;
        p->y[i] = p->scale * row_times(theta, i, p->x);
    }
}

void otr_laplacian_apply(const otr_laplacian *laplacian, double scale, const double *x, double *y)
{
    int32_t n_rows = laplacian->coupled.index ? laplacian->coupled.n : laplacian->theta.n;
    if (n_rows == 0) {
        otr_vector_zero(laplacian->theta.n, y);
    }
    otr_for_blocks(laplacian->space->threads, n_rows, ROWS_PER_BLOCK, apply_block,
                   &(product){laplacian, scale, x, y});
    const otr_ghost_columns *ghost_columns = &laplacian->ghost_columns;
    const double *ghosts = ghost_columns->halo ? otr_halo_fetch(ghost_columns->halo, x) : NULL;
    for (size_t k = 0; ghosts && k < ghost_columns->n; k++) {
        otr_ghost_entry entry = ghost_columns->entries[k];
        y[entry.row] += scale * entry.value * (x[entry.row] - ghosts[entry.ghost]);
    }
}

otr_matrix_rows otr_laplacian_rows(const otr_laplacian *laplacian)
{
    const otr_ghost_columns *ghost_columns = &laplacian->ghost_columns;
    return (otr_matrix_rows){laplacian->space->first, laplacian->theta, ghost_columns->n,
                             ghost_columns->entries,
                             ghost_columns->halo ? ghost_columns->halo->number : NULL};
}

void otr_laplacian_get_diagonal(const otr_laplacian *laplacian, double *diagonal)
{
    otr_csr theta = laplacian->theta;
    for (int32_t i = 0; i < laplacian->space->n; i++) {
        diagonal[i] = 0;
        for (int32_t entry = theta.row_start[i]; entry < theta.row_start[i + 1]; entry++) {
            diagonal[i] += theta.columns[entry] != i ? theta.values[entry] : 0;
        }
    }
    for (size_t k = 0; k < laplacian->ghost_columns.n; k++) {
        otr_ghost_entry entry = laplacian->ghost_columns.entries[k];
        diagonal[entry.row] += entry.value;
    }
}

otreg_status otr_laplacian_prepare(const otr_laplacian *laplacian, double scale,
                                   const double *shift, otr_sparse **system)
{
    otr_halo *halo = laplacian->ghost_columns.halo;
    if (halo) {
        otr_matrix_rows rows = otr_laplacian_rows(laplacian);
        return otr_sparse_create_across(halo->communicator, &rows, -scale, shift,
                                        shift ? otr_halo_fetch(halo, shift) : NULL, system);
    }
    return otr_sparse_create(laplacian->theta, -scale, shift, laplacian->space->threads, system);
}
