/* The cubic through ten values inside a triangle, kept from going negative. */
#ifndef OTR_DIM2_PRIORS_CUBIC_FIT_H
#define OTR_DIM2_PRIORS_CUBIC_FIT_H

#include "dim2/priors/patch.h"

typedef struct otr_cubic_fit {
    double shares[OTR_CUBIC_TERMS][3];              /* where each value is taken */
    double basis[OTR_CUBIC_TERMS][OTR_CUBIC_TERMS]; /* the terms that each value contributes */
} otr_cubic_fit;

void otr_cubic_fit_init(otr_cubic_fit *fit);

/* Replaces ten values, none negative, by the terms of their patch. */
void otr_cubic_fit_apply(const otr_cubic_fit *fit, double values[OTR_CUBIC_TERMS]);

#endif
