/* The Cholesky factor of a matrix, by CHOLMOD. Built only if OTR_HAVE_CHOLMOD. */
#ifndef OTR_LINALG_CHOLESKY_H
#define OTR_LINALG_CHOLESKY_H

#include "linalg/sddm.h"

typedef struct otr_cholesky otr_cholesky;

/* `*factor` is NULL on failure, and also, with OTREG_OK, if a pivot is not positive. */
otreg_status otr_cholesky_create(const otr_sddm *sddm, otr_cholesky **factor);

/* False if cancellation has taken most digits of some pivot. */
bool otr_cholesky_is_accurate(const otr_cholesky *exact, const otr_sddm *sddm);

/* Solves with the factor, in place. */
otreg_status otr_cholesky_solve(otr_cholesky *exact, double *x);

/* Also for NULL. */
void otr_cholesky_destroy(otr_cholesky *exact);

#endif
