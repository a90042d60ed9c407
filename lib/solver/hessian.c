#include "solver/hessian.h"

#include "base/error.h"
#include "base/memory.h"
#include "linalg/vector.h"

#include <math.h>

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

void otr_hessian_release(otr_hessian *hessian)
{
    free(hessian->pattern);
    free(hessian->values);
}

/* One more vector follows the values. */
static otreg_status fetch(otr_hessian *hessian, otreg_hessian_matrix_fn fill, size_t n_values)
{
    if (!OTR_RESERVE(hessian->values, hessian->capacity, n_values + (size_t)hessian->host->n)) {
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

/* By Gershgorin's theorem, H less this diagonal is positive semidefinite if H is dominant. */
static const double *excess_of_diagonal(otr_hessian *hessian)
{
    otr_csr h = otr_hessian_csr(hessian);
    double *excess = hessian->values + h.row_start[h.n];
    for (int32_t i = 0; i < h.n; i++) {
        excess[i] = 0;
        for (int32_t entry = h.row_start[i]; entry < h.row_start[i + 1]; entry++) {
            excess[i] += h.columns[entry] == i ? h.values[entry] : -fabs(h.values[entry]);
        }
        excess[i] = fmax(excess[i], 0);
    }
    return excess;
}

const double *otr_hessian_separable_part(otr_hessian *hessian)
{
    if (!hessian->loaded) {
        return NULL;
    }
    return otr_hessian_form_of(hessian) == OTR_HESSIAN_SPARSE ? excess_of_diagonal(hessian)
                                                              : hessian->values;
}

/* A diagonal maps the even sites to themselves, and the odd ones. */
otreg_status otr_hessian_probe_diagonal(otr_hessian *hessian, const double **diagonal)
{
    int32_t n = hessian->host->n;
    if (!OTR_RESERVE(hessian->values, hessian->capacity, 3 * (size_t)n)) {
        return OTR_NO_MEMORY("the Hessian");
    }
    double *v = hessian->values + n;
    double *product = v + n;
    double mean_mass = hessian->total_mass / n;
    bool is_diagonal = hessian->host->latest != NULL;
    for (int32_t parity = 0; parity < 2 && is_diagonal; parity++) {
        for (int32_t i = 0; i < n; i++) {
            v[i] = i % 2 == parity ? mean_mass : 0;
        }
        OTR_TRY(otr_host_product(hessian->host, v, product, &is_diagonal));
        for (int32_t i = 0; i < n && is_diagonal; i++) {
            if (i % 2 == parity) {
                hessian->values[i] = fmax(product[i] / mean_mass, 0);
            } else {
                is_diagonal = product[i] == 0;
            }
        }
    }
    *diagonal = is_diagonal && otr_vector_max_norm(n, hessian->values) > 0 ? hessian->values : NULL;
    return OTREG_OK;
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

/* The host gets a vector of a control's size, since its solvers may have absolute tolerances. */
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
