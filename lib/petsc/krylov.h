/* Systems with a Laplacian plus a diagonal, by a KSP with the options prefix "otreg_". These are
 * operations of the communicator's table. */
#ifndef OTR_PETSC_KRYLOV_H
#define OTR_PETSC_KRYLOV_H

#include "linalg/communicator.h"

otreg_status otr_krylov_create(otr_communicator *self, const otr_matrix_rows *rows, double scale,
                               const double *shift, const double *ghost_shift, otr_krylov **krylov);
otreg_status otr_krylov_solve(otr_communicator *self, otr_krylov *krylov, const double *b,
                              double tolerance, double *x, bool *solved);
void otr_krylov_destroy(otr_krylov *krylov);

#endif
