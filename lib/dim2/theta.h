/* Theta = d masses / d xi, as a CSR matrix in the caller's order. */
#ifndef OTR_DIM2_THETA_H
#define OTR_DIM2_THETA_H

#include "dim2/integrals.h"

/* Zeroed at first. The arrays are allocated once, large enough for any diagram. */
typedef struct otr_theta {
    int32_t n;
    int32_t *row_start, *columns;
    double *values;
} otr_theta;

otreg_status otr_theta_assemble(otr_theta *theta, const otr_integrals *integrals, int32_t threads);
void otr_theta_apply(const otr_theta *theta, int32_t threads, const double *x, double *y);
void otr_theta_release(otr_theta *theta);

#endif
