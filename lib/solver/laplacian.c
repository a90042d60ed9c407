#include "solver/laplacian.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "linalg/vector.h"
#include "transport/transport.h"

#include <string.h>

enum { BLOCK = 4096 };

static otr_rows list_coupled_rows(otr_csr theta, int32_t *index)
{
    int32_t n = 0;
    for (int32_t i = 0; i < theta.n; i++) {
        index[n] = i;
        n += theta.row_start[i + 1] - theta.row_start[i] > 1;
    }
    return (otr_rows){n, index};
}

otreg_status otr_laplacian_load(otr_laplacian *laplacian, otreg_transport *transport)
{
    int64_t revision = otr_transport_revision(transport);
    laplacian->threads = otr_transport_threads(transport);
    if (laplacian->theta.n > 0 && laplacian->revision == revision) {
        return OTREG_OK;
    }
    otr_csr lent = {.n = otr_transport_size(transport)};
    OTR_TRY(otreg_transport_get_theta(transport, &lent.row_start, &lent.columns, &lent.values));
    size_t n = (size_t)lent.n;
    size_t n_entries = (size_t)lent.row_start[n];
    laplacian->theta.n = 0;
    if (!OTR_RESERVE(laplacian->indices, laplacian->index_capacity, 2 * n + 1 + n_entries) ||
        !OTR_RESERVE(laplacian->values, laplacian->value_capacity, n_entries)) {
        return OTR_NO_MEMORY("a copy of Theta");
    }
    int32_t *row_start = laplacian->indices + n;
    int32_t *columns = row_start + n + 1;
    memcpy(row_start, lent.row_start, (n + 1) * sizeof *row_start);
    memcpy(columns, lent.columns, n_entries * sizeof *columns);
    memcpy(laplacian->values, lent.values, n_entries * sizeof *lent.values);
    laplacian->theta = (otr_csr){lent.n, row_start, columns, laplacian->values};
    laplacian->coupled = list_coupled_rows(lent, laplacian->indices);
    laplacian->revision = revision;
    return OTREG_OK;
}

void otr_laplacian_release(otr_laplacian *laplacian)
{
    free(laplacian->indices);
    free(laplacian->values);
}

typedef struct product {
    const otr_laplacian *laplacian;
    double scale;
    const double *x;
    double *y;
} product;

/* A block also clears the rows between its own. */
static void apply_block(void *context, otr_block block)
{
    const product *p = context;
    otr_csr theta = p->laplacian->theta;
    otr_rows coupled = p->laplacian->coupled;
    int32_t begin = block.begin > 0 ? coupled.index[block.begin] : 0;
    int32_t end = block.end < coupled.n ? coupled.index[block.end] : theta.n;
    otr_vector_zero(end - begin, p->y + begin);
    for (int32_t row = block.begin; row < block.end; row++) {
        int32_t i = coupled.index[row];
        double sum = 0;
        for (int32_t entry = theta.row_start[i]; entry < theta.row_start[i + 1]; entry++) {
            sum += theta.values[entry] * (p->x[i] - p->x[theta.columns[entry]]);
        }
        p->y[i] = p->scale * sum;
    }
}

void otr_laplacian_apply(const otr_laplacian *laplacian, double scale, const double *x, double *y)
{
    if (laplacian->coupled.n == 0) {
        otr_vector_zero(laplacian->theta.n, y);
    }
    otr_for_blocks(laplacian->threads, laplacian->coupled.n, BLOCK, apply_block,
                   &(product){laplacian, scale, x, y});
}
