#include "solver/objective/hessian.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>

/* Of the mean mass. */
static const double difference_width = 1e-5;

otr_hessian_form otr_hessian_form_of(const otr_hessian *hessian)
{
    const otr_callbacks *callbacks = hessian->callbacks;
    otr_hessian_form form = OTR_N_HESSIAN_FORMS - 1;
    while (form > OTR_HESSIAN_NONE && !callbacks->matrix[form] &&
           !(form == OTR_HESSIAN_PRODUCTS && callbacks->product) &&
           !(form == OTR_HESSIAN_NEWTON_SOLVE && callbacks->newton_solve)) {
        form--;
    }
    return form;
}

void otr_hessian_release(otr_hessian *hessian)
{
    free(hessian->pattern);
    free(hessian->values);
}

static otreg_status reserve(otr_hessian *hessian, size_t count)
{
    bool reserved = OTR_RESERVE(hessian->values, hessian->capacity, count);
    return otr_space_agree(hessian->callbacks->space,
                           reserved ? OTREG_OK : OTR_NO_MEMORY("the Hessian"));
}

/* One more vector follows the values. */
static otreg_status fetch(otr_hessian *hessian, otreg_hessian_matrix_fn fill, size_t n_values)
{
    OTR_TRY(reserve(hessian, n_values + (size_t)hessian->callbacks->space->n));
    return otr_callbacks_matrix(hessian->callbacks, fill, n_values, hessian->values,
                                &hessian->loaded);
}

/* The base has a little mass at every site, so that a small step in any direction is a control. */
static otreg_status fetch_base(otr_hessian *hessian, const double *u)
{
    int32_t n = hessian->callbacks->space->n;
    OTR_TRY(reserve(hessian, 2 * (size_t)n));
    double *base = hessian->values;
    for (int32_t i = 0; i < n; i++) {
        base[i] = u[i] + 2 * difference_width * (hessian->mean_mass - u[i]);
    }
    double g = 0;
    return otr_callbacks_objective(hessian->callbacks, base, &g, base + n, &hessian->loaded);
}

otr_csr otr_hessian_csr(const otr_hessian *hessian)
{
    int32_t n = hessian->callbacks->space->n;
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
    int32_t n = hessian->callbacks->space->n;
    OTR_TRY(reserve(hessian, 3 * (size_t)n));
    double *v = hessian->values + n;
    double *product = v + n;
    double mean_mass = hessian->mean_mass;
    bool is_diagonal = hessian->callbacks->latest != NULL;
    for (int32_t parity = 0; parity < 2 && is_diagonal; parity++) {
        for (int32_t i = 0; i < n; i++) {
            v[i] = i % 2 == parity ? mean_mass : 0;
        }
        OTR_TRY(otr_callbacks_product(hessian->callbacks, v, product, &is_diagonal));
        for (int32_t i = 0; i < n && is_diagonal; i++) {
            if (i % 2 == parity) {
                hessian->values[i] = fmax(product[i] / mean_mass, 0);
            } else {
                is_diagonal = product[i] == 0;
            }
        }
    }
    *diagonal = is_diagonal && otr_space_max_norm(hessian->callbacks->space, hessian->values) > 0
                    ? hessian->values
                    : NULL;
    return OTREG_OK;
}

static double diagonal_row(const otr_hessian *hessian, int32_t i, const double *x)
{
    return hessian->values[i] * x[i];
}

static double dense_row(const otr_hessian *hessian, int32_t i, const double *x)
{
    int32_t n = hessian->callbacks->space->n;
    return otr_vector_dot(n, hessian->values + (size_t)i * (size_t)n, x);
}

static double sparse_row(const otr_hessian *hessian, int32_t i, const double *x)
{
    otr_csr h = otr_hessian_csr(hessian);
    double sum = 0;
    for (int32_t entry = h.row_start[i]; entry < h.row_start[i + 1]; entry++) {
        sum += h.values[entry] * x[h.columns[entry]];
    }
    return sum;
}

/* The caller gets a vector of a control's size, since its solvers may have absolute tolerances. */
static otreg_status ask_for_product(otr_hessian *hessian, const double *x, double *scaled,
                                    double *y, bool *done)
{
    int32_t n = hessian->callbacks->space->n;
    double size = otr_space_max_norm(hessian->callbacks->space, x) / hessian->mean_mass;
    *done = hessian->callbacks->latest && isnormal(size);
    if (!*done) {
        return OTREG_OK;
    }
    double factor = ldexp(1, -ilogb(size));
    for (int32_t i = 0; i < n; i++) {
        scaled[i] = factor * x[i];
    }
    OTR_TRY(otr_callbacks_product(hessian->callbacks, scaled, y, done));
    if (*done) {
        otr_vector_scale(n, 1 / factor, y);
    }
    return OTREG_OK;
}

/* For an x that sums to 0. */
static otreg_status take_difference(otr_hessian *hessian, const double *x, double *u, double *y,
                                    bool *done)
{
    int32_t n = hessian->callbacks->space->n;
    double width =
        difference_width * hessian->mean_mass / otr_space_max_norm(hessian->callbacks->space, x);
    *done = hessian->loaded && isnormal(width);
    if (!*done) {
        return OTREG_OK;
    }
    double g = 0;
    otr_vector_sum(n, hessian->values, width, x, u);
    OTR_TRY(otr_callbacks_objective(hessian->callbacks, u, &g, y, done));
    for (int32_t i = 0; *done && i < n; i++) {
        y[i] = (y[i] - hessian->values[n + i]) / width;
    }
    return OTREG_OK;
}

/* A form has either rows or a product; the caller's Newton solve has neither. */
static const struct {
    double (*row_times)(const otr_hessian *hessian, int32_t i, const double *x);
    otreg_status (*apply)(otr_hessian *hessian, const double *x, double *scratch, double *y,
                          bool *done);
} forms[] = {[OTR_HESSIAN_NONE] = {.apply = take_difference},
             [OTR_HESSIAN_PRODUCTS] = {.apply = ask_for_product},
             [OTR_HESSIAN_DENSE] = {.row_times = dense_row},
             [OTR_HESSIAN_SPARSE] = {.row_times = sparse_row},
             [OTR_HESSIAN_DIAGONAL] = {.row_times = diagonal_row}};

otreg_status otr_hessian_load(otr_hessian *hessian, const double *u)
{
    otr_hessian_form form = otr_hessian_form_of(hessian);
    if (form == OTR_HESSIAN_NONE && !hessian->loaded) {
        return fetch_base(hessian, u);
    }
    bool is_due = forms[form].row_times && !hessian->loaded && hessian->callbacks->latest;
    return is_due ? fetch(hessian, hessian->callbacks->matrix[form], hessian->n_values[form])
                  : OTREG_OK;
}

otreg_status otr_hessian_apply(otr_hessian *hessian, const double *x, double *scratch, double *y,
                               bool *done)
{
    otr_hessian_form form = otr_hessian_form_of(hessian);
    if (forms[form].apply) {
        return forms[form].apply(hessian, x, scratch, y, done);
    }
    *done = hessian->loaded;
    for (int32_t i = 0; *done && i < hessian->callbacks->space->n; i++) {
        y[i] = forms[form].row_times(hessian, i, x);
    }
    return OTREG_OK;
}
