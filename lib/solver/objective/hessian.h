/* The Hessian H of g in whichever form the caller gave it, and its products. */
#ifndef OTR_SOLVER_OBJECTIVE_HESSIAN_H
#define OTR_SOLVER_OBJECTIVE_HESSIAN_H

#include "solver/objective/callbacks.h"

typedef struct otr_hessian {
    otr_callbacks *callbacks;
    double mean_mass;
    size_t n_values[OTR_N_HESSIAN_FORMS]; /* of each matrix form */
    int32_t *pattern;                     /* of the sparse form: the row starts, then the columns */
    double *values;                       /* of a matrix form */
    size_t capacity;
    bool loaded; /* the values serve for the present iterate */
} otr_hessian;

otr_hessian_form otr_hessian_form_of(const otr_hessian *hessian);
static inline bool otr_hessian_is_matrix(const otr_hessian *hessian)
{
    return hessian->callbacks->matrix[otr_hessian_form_of(hessian)] != NULL;
}

/* Checks and copies a pattern. On failure the one before stays. */
otreg_status otr_hessian_set_pattern(otr_hessian *hessian, const int32_t *row_start,
                                     const int32_t *columns);
void otr_hessian_release(otr_hessian *hessian);

/* Asks for a matrix's values at the latest control, unless they are loaded. The caller may decline.
 */
otreg_status otr_hessian_load(otr_hessian *hessian);
/* The loaded sparse form. */
otr_csr otr_hessian_csr(const otr_hessian *hessian);
/* The diagonal of a loaded diagonal or sparse form, or of products that turn out to be separable.
 * That takes two products if they are, and mostly one if not. */
otreg_status otr_hessian_get_diagonal(otr_hessian *hessian, double *diagonal, bool *found);

/* y = H x, from what is loaded or from the caller. `scratch` has room for x. */
otreg_status otr_hessian_apply(otr_hessian *hessian, const double *x, double *scratch, double *y,
                               bool *done);
/* The same by the callback for products, or for approximate ones. */
otreg_status otr_hessian_ask(otr_hessian *hessian, bool is_approximate, const double *x,
                             double *scaled, double *y, bool *done);

#endif
