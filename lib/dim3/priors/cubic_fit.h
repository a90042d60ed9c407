/* The cubic through twenty values within a tetrahedron. */
#ifndef OTR_DIM3_PRIORS_CUBIC_FIT_H
#define OTR_DIM3_PRIORS_CUBIC_FIT_H

#include "dim3/priors/density.h"

typedef struct otr3_cubic_fit {
    double nodes[OTR3_CUBIC_TERMS][4]; /* their barycentric coordinates */
    double inverse[OTR3_CUBIC_TERMS][OTR3_CUBIC_TERMS];
} otr3_cubic_fit;

/* Of each Bernstein polynomial, in the order of density.h. */
extern const double otr3_multinomials[OTR3_CUBIC_TERMS];

void otr3_cubic_fit_init(otr3_cubic_fit *fit);

/* Gives its coefficients in the Bernstein basis. If one would be negative, the cubic is flattened
 * towards its mean until none is: the limiter of Zhang and Shu, as in dim2/priors/function.c. */
void otr3_cubic_fit_apply(const otr3_cubic_fit *fit, const double *values, double *coefficients);

#endif
