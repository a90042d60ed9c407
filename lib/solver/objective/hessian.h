/* The Hessian H of g in whichever form the caller gave it, and its products. */
#ifndef OTR_SOLVER_OBJECTIVE_HESSIAN_H
#define OTR_SOLVER_OBJECTIVE_HESSIAN_H

#include "solver/objective/callbacks.h"

typedef struct otr_hessian {
    otr_callbacks *callbacks;
    double mean_mass;
    size_t n_values[OTR_N_HESSIAN_FORMS]; /* of each matrix form */
    int32_t *pattern;                     /* of the sparse form: the row starts, then the columns */
    double *values; /* of a matrix form; with no form, the base for differences of the gradient */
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

/* Asks the caller for the values at u, unless they are loaded. It may decline. If it has a Hessian,
 * u must be its latest control. */
otreg_status otr_hessian_load(otr_hessian *hessian, const double *u);
/* The loaded sparse form. */
otr_csr otr_hessian_csr(const otr_hessian *hessian);
/* Of a diagonal or a sparse form: a diagonal that H contains. NULL unless it is loaded. */
const double *otr_hessian_separable_part(otr_hessian *hessian);
/* Finds out whether products are those of a diagonal, and gives that or NULL. It takes two products
 * if they are, and mostly one if not. */
otreg_status otr_hessian_probe_diagonal(otr_hessian *hessian, const double **diagonal);

/* y = H x, from what is loaded or from the caller. `scratch` has room for x. */
otreg_status otr_hessian_apply(otr_hessian *hessian, const double *x, double *scratch, double *y,
                               bool *done);

#endif
