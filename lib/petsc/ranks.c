#include "petsc/ranks.h"

#include <stdio.h>

enum { MESSAGE_SIZE = 1024 };

bool otr_petsc_is_running(void)
{
    return PetscInitializeCalled && !PetscFinalizeCalled;
}

static PetscErrorCode note_cause(MPI_Comm comm, int line, const char *function, const char *file,
                                 PetscErrorCode error, PetscErrorType type, const char *text,
                                 void *context)
{
    (void)comm, (void)line, (void)function, (void)file;
    otr_ranks *ranks = context;
    if (ranks && type == PETSC_ERROR_INITIAL && !ranks->cause[0] && text) {
        snprintf(ranks->cause, sizeof ranks->cause, "%s", text);
    }
    return error;
}

void otr_petsc_enter(otr_ranks *ranks)
{
    (void)PetscPushErrorHandler(note_cause, ranks);
}

void otr_petsc_leave(otr_ranks *ranks, PetscErrorCode error)
{
    (void)PetscPopErrorHandler();
    if (ranks && !ranks->error) {
        ranks->error = error;
    }
}

static otreg_status take_error(otr_ranks *ranks)
{
    const char *kind = NULL;
    (void)PetscErrorMessage(ranks->error, &kind, NULL);
    ranks->core->set_message("PETSc failed with error %d: %s", (int)ranks->error,
                             ranks->cause[0] || !kind ? ranks->cause : kind);
    otreg_status status = ranks->error == PETSC_ERR_MEM ? OTREG_ERROR_MEMORY : OTREG_ERROR_ARGUMENT;
    ranks->error = 0;
    ranks->cause[0] = 0;
    return status;
}

/* A message names its rank unless all failed, as they do when an agreed failure is passed on. */
otreg_status otr_ranks_agree(otr_communicator *communicator, otreg_status status)
{
    otr_ranks *ranks = otr_as_ranks(communicator);
    if (!otr_petsc_is_running()) {
        ranks->core->set_message("PETSc has been finalised");
        return OTREG_ERROR_ARGUMENT;
    }
    status = ranks->error ? take_error(ranks) : status;
    int least[] = {status != OTREG_OK ? communicator->rank : communicator->size,
                   status != OTREG_OK};
    MPI_Allreduce(MPI_IN_PLACE, least, 2, MPI_INT, MPI_MIN, ranks->comm);
    if (least[0] == communicator->size) {
        return OTREG_OK;
    }
    struct {
        otreg_status status;
        char text[MESSAGE_SIZE];
    } failure = {status, ""};
    snprintf(failure.text, sizeof failure.text, "%s", otreg_last_error());
    MPI_Bcast(&failure, sizeof failure, MPI_BYTE, least[0], ranks->comm);
    if (least[1]) {
        ranks->core->set_message("%s", failure.text);
    } else {
        ranks->core->set_message("on rank %d: %s", least[0], failure.text);
    }
    return failure.status;
}
