/* Theta, and systems with it, as a Mat. */
#ifndef OTR_PETSC_MATRIX_H
#define OTR_PETSC_MATRIX_H

#include "petsc/ranks.h"

/* Changes an entry, given its own row and its column: an own one, or ~k for ghost k. */
typedef double (*otr_entry_fn)(const void *context, int32_t row, int32_t column, double value);

/* Collective. With a function, it leaves out zeros off the diagonal. NULL on failure. */
otreg_status otr_matrix_create(otr_ranks *ranks, const otr_matrix_rows *rows, otr_entry_fn change,
                               const void *context, Mat *matrix);

#endif
