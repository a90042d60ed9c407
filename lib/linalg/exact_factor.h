/* The Cholesky factor of a network, by CHOLMOD. Built only if OTR_HAVE_CHOLMOD. */
#ifndef OTR_LINALG_EXACT_FACTOR_H
#define OTR_LINALG_EXACT_FACTOR_H

#include "linalg/network.h"

typedef struct otr_exact_factor otr_exact_factor;

/* `*factor` is NULL on failure, and also, with OTREG_OK, if a pivot is not positive. */
otreg_status otr_exact_factor_create(const otr_network *network, otr_exact_factor **factor);

/* False if cancellation has taken most digits of some pivot. */
bool otr_exact_factor_is_accurate(const otr_exact_factor *exact, const otr_network *network);

/* Solves with the factor, in place. */
otreg_status otr_exact_factor_solve(otr_exact_factor *exact, double *x);

/* Also for NULL. */
void otr_exact_factor_destroy(otr_exact_factor *exact);

#endif
