/* The communicator's table, on MPI and PetscSF. */
#ifndef OTR_PETSC_COMMUNICATOR_H
#define OTR_PETSC_COMMUNICATOR_H

#include "petsc/ranks.h"

/* Collective. Duplicates `comm`, and gives the caller one reference. */
otreg_status otr_ranks_create(const otr_private_interface *core, MPI_Comm comm,
                              otr_communicator **communicator);

#endif
