#include "solver/laplacian.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/vector.h"
#include "transport/transport.h"

#include <string.h>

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

void otr_laplacian_apply(const otr_laplacian *laplacian, double scale, const double *x, double *y)
{
    otr_csr theta = laplacian->theta;
    otr_vector_zero(theta.n, y);
    for (int32_t row = 0; row < laplacian->coupled.n; row++) {
        int32_t i = laplacian->coupled.index[row];
        double sum = 0;
        for (int32_t entry = theta.row_start[i]; entry < theta.row_start[i + 1]; entry++) {
            sum += theta.values[entry] * (x[i] - x[theta.columns[entry]]);
        }
        y[i] = scale * sum;
    }
}
