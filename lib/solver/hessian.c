#include "solver/hessian.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/vector.h"

#include <math.h>
#include <string.h>

/* Of the mean mass. */
static const double difference_width = 1e-5;

otr_hessian_form otr_hessian_form_of(const otr_hessian *hessian)
{
    const otr_host *host = hessian->host;
    return host->diagonal       ? OTR_HESSIAN_DIAGONAL
           : host->sparse       ? OTR_HESSIAN_SPARSE
           : host->newton_solve ? OTR_HESSIAN_NEWTON_SOLVE
           : host->dense        ? OTR_HESSIAN_DENSE
           : host->product      ? OTR_HESSIAN_PRODUCTS
                                : OTR_HESSIAN_NONE;
}

static otreg_status check_row_starts(int32_t n, const int32_t *row_start)
{
    if (row_start[0] != 0) {
        return OTR_REFUSE("row_start[0] is %d, but must be 0", row_start[0]);
    }
    for (int32_t i = 0; i < n; i++) {
        if (row_start[i + 1] < row_start[i] || row_start[i + 1] - row_start[i] > n) {
            return OTR_REFUSE("row_start[%d] is %d after %d, but a row has from 0 to %d entries",
                              i + 1, row_start[i + 1], row_start[i], n);
        }
    }
    return OTREG_OK;
}

static otreg_status check_row(otr_csr pattern, int32_t i)
{
    int32_t least = 0;
    for (int32_t entry = pattern.row_start[i]; entry < pattern.row_start[i + 1]; entry++) {
        int32_t j = pattern.columns[entry];
        if (j < least || j >= pattern.n) {
            return OTR_REFUSE("columns[%d] is %d, but those of row %d must ascend within 0 to %d",
                              entry, j, i, pattern.n - 1);
        }
        least = j + 1;
    }
    return OTREG_OK;
}

static int compare_columns(const void *a, const void *b)
{
    return *(const int32_t *)a - *(const int32_t *)b;
}

static otreg_status check_mirror_of_row(otr_csr pattern, int32_t i)
{
    for (int32_t entry = pattern.row_start[i]; entry < pattern.row_start[i + 1]; entry++) {
        int32_t j = pattern.columns[entry];
        size_t length = (size_t)(pattern.row_start[j + 1] - pattern.row_start[j]);
        if (!bsearch(&i, pattern.columns + pattern.row_start[j], length, sizeof i,
                     compare_columns)) {
            return OTR_REFUSE("columns[%d] is the entry (%d, %d), but (%d, %d) is missing: the "
                              "pattern must hold both triangles",
                              entry, i, j, j, i);
        }
    }
    return OTREG_OK;
}

static otreg_status check_pattern(otr_csr pattern)
{
    OTR_TRY(check_row_starts(pattern.n, pattern.row_start));
    for (int32_t i = 0; i < pattern.n; i++) {
        OTR_TRY(check_row(pattern, i));
    }
    for (int32_t i = 0; i < pattern.n; i++) {
        OTR_TRY(check_mirror_of_row(pattern, i));
    }
    return OTREG_OK;
}

otreg_status otr_hessian_set_pattern(otr_hessian *hessian, const int32_t *row_start,
                                     const int32_t *columns)
{
    OTR_REQUIRE(row_start);
    OTR_REQUIRE(columns);
    int32_t n = hessian->host->n;
    OTR_TRY(check_pattern((otr_csr){n, row_start, columns, NULL}));
    size_t n_starts = (size_t)n + 1;
    size_t n_entries = (size_t)row_start[n];
    int32_t *pattern = OTR_ALLOCATE(int32_t, n_starts + n_entries);
    if (!pattern) {
        return OTR_NO_MEMORY("the Hessian's pattern");
    }
    memcpy(pattern, row_start, n_starts * sizeof *pattern);
    memcpy(pattern + n_starts, columns, n_entries * sizeof *pattern);
    free(hessian->pattern);
    hessian->pattern = pattern;
    return OTREG_OK;
}

void otr_hessian_release(otr_hessian *hessian)
{
    free(hessian->pattern);
    free(hessian->values);
}

static otreg_status fetch(otr_hessian *hessian, otreg_hessian_matrix_fn fill, size_t n_values)
{
    if (!OTR_RESERVE(hessian->values, hessian->capacity, n_values + 1)) {
        return OTR_NO_MEMORY("the Hessian");
    }
    return otr_host_matrix(hessian->host, fill, n_values, hessian->values, &hessian->loaded);
}

/* The base has a little mass at every site, so that a small step in any direction is a control. */
static otreg_status fetch_base(otr_hessian *hessian, const double *u)
{
    int32_t n = hessian->host->n;
    if (!OTR_RESERVE(hessian->values, hessian->capacity, 2 * (size_t)n)) {
        return OTR_NO_MEMORY("differences of the gradient");
    }
    double *base = hessian->values;
    for (int32_t i = 0; i < n; i++) {
        base[i] = u[i] + 2 * difference_width * (hessian->total_mass / n - u[i]);
    }
    double g = 0;
    return otr_host_objective(hessian->host, base, &g, base + n, &hessian->loaded);
}

otreg_status otr_hessian_load(otr_hessian *hessian, const double *u)
{
    const otr_host *host = hessian->host;
    size_t n = (size_t)host->n;
    otr_hessian_form form = otr_hessian_form_of(hessian);
    if (hessian->loaded || (form != OTR_HESSIAN_NONE && !host->latest)) {
        return OTREG_OK;
    }
    switch (form) {
    case OTR_HESSIAN_NONE:
        return fetch_base(hessian, u);
    case OTR_HESSIAN_DIAGONAL:
        return fetch(hessian, host->diagonal, n);
    case OTR_HESSIAN_SPARSE:
        return fetch(hessian, host->sparse, (size_t)hessian->pattern[n]);
    case OTR_HESSIAN_DENSE:
        return fetch(hessian, host->dense, n * n);
    default:
        return OTREG_OK;
    }
}

otr_csr otr_hessian_csr(const otr_hessian *hessian)
{
    int32_t n = hessian->host->n;
    return (otr_csr){n, hessian->pattern, hessian->pattern + n + 1, hessian->values};
}

static double row_times(const otr_hessian *hessian, otr_hessian_form form, int32_t i,
                        const double *x)
{
    int32_t n = hessian->host->n;
    if (form == OTR_HESSIAN_DIAGONAL) {
        return hessian->values[i] * x[i];
    }
    if (form == OTR_HESSIAN_DENSE) {
        return otr_vector_dot(n, hessian->values + (size_t)i * (size_t)n, x);
    }
    otr_csr h = otr_hessian_csr(hessian);
    double sum = 0;
    for (int32_t entry = h.row_start[i]; entry < h.row_start[i + 1]; entry++) {
        sum += h.values[entry] * x[h.columns[entry]];
    }
    return sum;
}

/* The host gets a vector of the size of a control, since its solvers may have absolute tolerances.
 */
static otreg_status ask_host(otr_hessian *hessian, const double *x, double *scaled, double *y,
                             bool *done)
{
    int32_t n = hessian->host->n;
    double size = otr_vector_max_norm(n, x) * n / hessian->total_mass;
    *done = hessian->host->latest && isnormal(size);
    if (!*done) {
        return OTREG_OK;
    }
    double factor = ldexp(1, -ilogb(size));
    for (int32_t i = 0; i < n; i++) {
        scaled[i] = factor * x[i];
    }
    OTR_TRY(otr_host_product(hessian->host, scaled, y, done));
    if (*done) {
        otr_vector_scale(n, 1 / factor, y);
    }
    return OTREG_OK;
}

/* For an x that sums to 0. */
static otreg_status take_difference(otr_hessian *hessian, const double *x, double *u, double *y,
                                    bool *done)
{
    int32_t n = hessian->host->n;
    double width = difference_width * hessian->total_mass / n / otr_vector_max_norm(n, x);
    *done = hessian->loaded && isnormal(width);
    if (!*done) {
        return OTREG_OK;
    }
    double g = 0;
    otr_vector_sum(n, hessian->values, width, x, u);
    OTR_TRY(otr_host_objective(hessian->host, u, &g, y, done));
    for (int32_t i = 0; *done && i < n; i++) {
        y[i] = (y[i] - hessian->values[n + i]) / width;
    }
    return OTREG_OK;
}

otreg_status otr_hessian_apply(otr_hessian *hessian, const double *x, double *scratch, double *y,
                               bool *done)
{
    otr_hessian_form form = otr_hessian_form_of(hessian);
    if (form == OTR_HESSIAN_PRODUCTS) {
        return ask_host(hessian, x, scratch, y, done);
    }
    if (form == OTR_HESSIAN_NONE) {
        return take_difference(hessian, x, scratch, y, done);
    }
    *done = hessian->loaded;
    for (int32_t i = 0; *done && i < hessian->host->n; i++) {
        y[i] = row_times(hessian, form, i, x);
    }
    return OTREG_OK;
}
