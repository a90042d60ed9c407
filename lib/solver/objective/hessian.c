#include "solver/objective/hessian.h"

#include "base/error.h"
#include "base/hash.h"
#include "base/memory.h"

#include <math.h>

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

otr_csr otr_hessian_csr(const otr_hessian *hessian)
{
    int32_t n = hessian->callbacks->space->n;
    return (otr_csr){n, hessian->pattern, hessian->pattern + n + 1, hessian->values};
}

/* Multiplies by the indicators of two halves of the sites. H counts as diagonal if neither product
 * reaches the other half. The halves look random, so that a grid's couplings cannot avoid that. */
static otreg_status probe_diagonal(otr_hessian *hessian, double *diagonal, bool *found)
{
    const otr_site_space *space = hessian->callbacks->space;
    OTR_TRY(reserve(hessian, 2 * (size_t)space->n + 1));
    double *v = hessian->values;
    double *product = v + space->n;
    *found = hessian->callbacks->latest != NULL;
    for (uint64_t half = 0; half < 2 && *found; half++) {
        for (int32_t i = 0; i < space->n; i++) {
            v[i] = otr_hash((uint64_t)(space->first + i)) % 2 == half ? hessian->mean_mass : 0;
        }
        OTR_TRY(otr_callbacks_product(hessian->callbacks, false, v, product, found));
        for (int32_t i = 0; i < space->n && *found; i++) {
            diagonal[i] = v[i] != 0 ? product[i] / v[i] : diagonal[i];
            *found = v[i] != 0 || product[i] == 0;
        }
        *found = !otr_space_any(space, !*found);
    }
    return OTREG_OK;
}

otreg_status otr_hessian_get_diagonal(otr_hessian *hessian, double *diagonal, bool *found)
{
    otr_hessian_form form = otr_hessian_form_of(hessian);
    if (form == OTR_HESSIAN_PRODUCTS) {
        return probe_diagonal(hessian, diagonal, found);
    }
    int32_t n = hessian->callbacks->space->n;
    *found = hessian->loaded && (form == OTR_HESSIAN_DIAGONAL || form == OTR_HESSIAN_SPARSE);
    if (*found && form == OTR_HESSIAN_DIAGONAL) {
        otr_vector_copy(n, hessian->values, diagonal);
    } else if (*found) {
        otr_csr h = otr_hessian_csr(hessian);
        otr_vector_zero(n, diagonal);
        for (int32_t i = 0; i < n; i++) {
            for (int32_t entry = h.row_start[i]; entry < h.row_start[i + 1]; entry++) {
                diagonal[i] += h.columns[entry] == i ? h.values[entry] : 0;
            }
        }
    }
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
otreg_status otr_hessian_ask(otr_hessian *hessian, bool is_approximate, const double *x,
                             double *scaled, double *y, bool *done)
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
    OTR_TRY(otr_callbacks_product(hessian->callbacks, is_approximate, scaled, y, done));
    if (*done) {
        otr_vector_scale(n, 1 / factor, y);
    }
    return OTREG_OK;
}

/* The forms that are matrices give their products row by row. */
static double (*const row_times[OTR_N_HESSIAN_FORMS])(const otr_hessian *, int32_t,
                                                      const double *) = {
    [OTR_HESSIAN_DENSE] = dense_row,
    [OTR_HESSIAN_SPARSE] = sparse_row,
    [OTR_HESSIAN_DIAGONAL] = diagonal_row};

otreg_status otr_hessian_load(otr_hessian *hessian)
{
    otr_hessian_form form = otr_hessian_form_of(hessian);
    if (!row_times[form] || hessian->loaded || !hessian->callbacks->latest) {
        return OTREG_OK;
    }
    OTR_TRY(reserve(hessian, hessian->n_values[form] + 1));
    return otr_callbacks_matrix(hessian->callbacks, hessian->callbacks->matrix[form],
                                hessian->n_values[form], hessian->values, &hessian->loaded);
}

otreg_status otr_hessian_apply(otr_hessian *hessian, const double *x, double *scratch, double *y,
                               bool *done)
{
    otr_hessian_form form = otr_hessian_form_of(hessian);
    if (form == OTR_HESSIAN_PRODUCTS) {
        return otr_hessian_ask(hessian, false, x, scratch, y, done);
    }
    *done = row_times[form] && hessian->loaded;
    for (int32_t i = 0; *done && i < hessian->callbacks->space->n; i++) {
        y[i] = row_times[form](hessian, i, x);
    }
    return OTREG_OK;
}
