#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for RTLD_NEXT */
#include "traffic.h"

#include <dlfcn.h>
#include <petscsf.h>
#include <string.h>

/* PETSc logs calls by macros of these names. */
#undef MPI_Allreduce
#undef MPI_Alltoallv

static traffic seen;

traffic take_traffic(void)
{
    traffic taken = seen;
    seen = (traffic){.ghosts = taken.ghosts};
    return taken;
}

PetscErrorCode PetscSFBcastBegin(PetscSF sf, MPI_Datatype unit, const void *roots, void *leaves,
                                 MPI_Op op)
{
    PetscErrorCode (*begin)(PetscSF, MPI_Datatype, const void *, void *, MPI_Op);
    void *found = dlsym(RTLD_NEXT, "PetscSFBcastBegin");
    memcpy(&begin, &found, sizeof begin);
    PetscErrorCode error = begin(sf, unit, roots, leaves, op);
    PetscInt n_leaves = 0;
    const PetscSFNode *owners = NULL;
    error = error ? error : PetscSFGetGraph(sf, NULL, &n_leaves, NULL, &owners);
    for (PetscInt k = 0; k < n_leaves; k++) {
        seen.messages += k == 0 || owners[k].rank != owners[k - 1].rank;
    }
    seen.ghosts = n_leaves;
    seen.bytes += (double)sizeof(double) * n_leaves;
    return error;
}

int MPI_Alltoallv(const void *sent, const int sent_counts[], const int sent_starts[],
                  MPI_Datatype sent_type, void *received, const int counts[], const int starts[],
                  MPI_Datatype type, MPI_Comm comm)
{
    int size, width;
    MPI_Comm_size(comm, &size);
    MPI_Type_size(type, &width);
    for (int rank = 0; rank < size; rank++) {
        seen.messages += counts[rank] > 0;
        seen.bytes += (double)width * counts[rank];
    }
    seen.collectives++; /* that gave the counts */
    return PMPI_Alltoallv(sent, sent_counts, sent_starts, sent_type, received, counts, starts, type,
                          comm);
}

int MPI_Allreduce(const void *own, void *all, int count, MPI_Datatype type, MPI_Op op,
                  MPI_Comm comm)
{
    seen.collectives++;
    return PMPI_Allreduce(own, all, count, type, op, comm);
}
