/* Sparse symmetric positive definite systems, such as a graph Laplacian plus a diagonal.
 *
 * Nothing here calls the BLAS, and the same input gives the same bits on any number of threads. */
#ifndef OTR_LINALG_SPARSE_H
#define OTR_LINALG_SPARSE_H

#include "linalg/communicator.h"

#include <otreg/status.h>
#include <stdbool.h>
#include <stdint.h>

/* A system that is ready to be solved. It holds a copy of its matrix. */
typedef struct otr_sparse otr_sparse;

/* Prepares scale * matrix + diag(shift); with Theta and a scale of -1 that is L + diag(shift).
 *
 * `shift` may be NULL. A shift of INFINITY pins its unknown to 0 and drops its equation.
 * `*system` is NULL on failure, and also, with OTREG_OK, if the matrix is found not to be positive
 * definite. Without CHOLMOD that may only show in a solve. */
otreg_status otr_sparse_create(otr_csr matrix, double scale, const double *shift, int32_t threads,
                               otr_sparse **system);

/* The same for rows that are spread over ranks, given the ghosts' shifts too. Solves are then
 * collective, and the matrix cannot be replaced. */
otreg_status otr_sparse_create_across(otr_communicator *communicator, const otr_matrix_rows *rows,
                                      double scale, const double *shift, const double *ghost_shift,
                                      otr_sparse **system);

/* Takes a matrix that differs little, with the same pins, and keeps the factor as a preconditioner.
 * After a failure the system can only be destroyed. */
otreg_status otr_sparse_replace_matrix(otr_sparse *system, otr_csr matrix, double scale,
                                       const double *shift);

/* Solves for x, which may be b. It ends at a relative error of about `tolerance` in the norm of
 * the matrix; for a smooth b, relative to a rough one of its size. `*solved` is false, and
 * x is of no use, if the matrix turns out not to be positive definite or the iteration does not
 * converge. */
otreg_status otr_sparse_solve(otr_sparse *system, const double *b, double tolerance, double *x,
                              bool *solved);

/* Also for NULL. */
void otr_sparse_destroy(otr_sparse *system);

#endif
