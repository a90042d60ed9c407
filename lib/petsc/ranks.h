/* The structure behind a communicator, and how PETSc's errors become statuses. */
#ifndef OTR_PETSC_RANKS_H
#define OTR_PETSC_RANKS_H

#include "transport/private_interface.h"

#include <petscmat.h>

typedef struct otr_ranks {
    otr_communicator common;
    const otr_private_interface *core;
    MPI_Comm comm;
    PetscErrorCode error; /* this rank's first since the last agreement */
    char cause[256];
    Mat theta; /* as it was lent out, or NULL */
    int64_t theta_revision;
} otr_ranks;

static inline otr_ranks *otr_as_ranks(otr_communicator *communicator)
{
    return (otr_ranks *)communicator;
}

/* Whether PETSc is initialised, and not yet finalised. */
bool otr_petsc_is_running(void);

/* Evaluates a PetscErrorCode with PETSc's error handler replaced by a silent one, and keeps a
 * failure for the next agreement. `ranks` is NULL where there will be none. */
#define OTR_QUIETLY(ranks, call) (otr_petsc_enter(ranks), otr_petsc_leave(ranks, call))
void otr_petsc_enter(otr_ranks *ranks);
void otr_petsc_leave(otr_ranks *ranks, PetscErrorCode error);

/* otr_space_agree(), for the failure that was kept too. */
otreg_status otr_ranks_agree(otr_communicator *communicator, otreg_status status);

#endif
