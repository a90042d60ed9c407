/* All that libotreg asks of MPI and PETSc, which libotreg-petsc supplies.
 *
 * Every operation is collective but those that destroy. One that returns a status gives all ranks
 * the same. One that does not leaves its failure for the next agreement. */
#ifndef OTR_LINALG_COMMUNICATOR_H
#define OTR_LINALG_COMMUNICATOR_H

#include "linalg/csr.h"

#include <otreg/status.h>
#include <stdbool.h>
#include <stddef.h>

typedef enum otr_reduction { OTR_SUM, OTR_MAX } otr_reduction;

/* Stands first in the implementation's own structure. */
typedef struct otr_communicator {
    const struct otr_communicator_table *table;
    int32_t rank, size;
    int32_t references;
} otr_communicator;

/* An entry of a matrix in an own row and a ghost's column. */
typedef struct otr_ghost_entry {
    int32_t row, ghost;
    double value;
} otr_ghost_entry;

/* One rank's rows of a symmetric matrix. */
typedef struct otr_matrix_rows {
    int64_t first;
    otr_csr own; /* the own columns */
    size_t n_ghost_entries;
    const otr_ghost_entry *ghost_entries; /* in the order of their rows */
    const int64_t *ghost_number;
} otr_matrix_rows;

typedef struct otr_scatter otr_scatter;
typedef struct otr_krylov otr_krylov;

typedef struct otr_communicator_table {
    void (*destroy)(otr_communicator *self);
    /* As otr_space_reduce() and otr_space_agree(). */
    void (*reduce)(otr_communicator *self, otr_reduction how, int32_t count, double *values);
    otreg_status (*agree)(otr_communicator *self, otreg_status status);
    /* The sum over the ranks before this one, as by MPI_Exscan. */
    int64_t (*sum_before)(otr_communicator *self, int64_t own);
    /* Gives each rank the `size` bytes of all, in the ranks' order: MPI_Allgather. */
    void (*gather)(otr_communicator *self, size_t size, const void *own, void *all);
    /* Sends one number to each rank, and receives one from each: MPI_Alltoall. */
    void (*transpose)(otr_communicator *self, const int32_t *sent, int32_t *received);
    /* Sends a run of words to each rank, and receives one from each: MPI_Alltoallv. A layout holds
     * the runs' lengths and then their starts. */
    void (*exchange)(otr_communicator *self, const int64_t *sent, const int32_t *sent_layout,
                     int64_t *received, const int32_t *received_layout);

    /* Plans how ghosts get their owners' values: a PetscSF. Rank r owns the numbers first[r] up to
     * first[r + 1], and the ghosts' numbers ascend. */
    otreg_status (*create_scatter)(otr_communicator *self, const int64_t *first, int32_t n_ghosts,
                                   const int64_t *numbers, otr_scatter **scatter);
    void (*scatter)(otr_communicator *self, otr_scatter *scatter, const double *own,
                    double *ghosts);
    void (*destroy_scatter)(otr_scatter *scatter);

    /* As otr_sparse_create(), _solve() and _destroy(). */
    otreg_status (*create_krylov)(otr_communicator *self, const otr_matrix_rows *rows, double scale,
                                  const double *shift, const double *ghost_shift,
                                  otr_krylov **krylov);
    otreg_status (*solve)(otr_communicator *self, otr_krylov *krylov, const double *b,
                          double tolerance, double *x, bool *solved);
    void (*destroy_krylov)(otr_krylov *krylov);
} otr_communicator_table;

static inline otr_communicator *otr_communicator_retain(otr_communicator *communicator)
{
    communicator->references++;
    return communicator;
}

/* Also for NULL. */
static inline void otr_communicator_release(otr_communicator *communicator)
{
    if (communicator && --communicator->references == 0) {
        communicator->table->destroy(communicator);
    }
}

#endif
