#include "petsc/communicator.h"

#include "petsc/krylov.h"

#include <petscsf.h>
#include <stdlib.h>

/* After PetscFinalize() its objects can only be left alone. */
static void destroy(otr_communicator *self)
{
    otr_ranks *ranks = otr_as_ranks(self);
    if (otr_petsc_is_running()) {
        OTR_QUIETLY(NULL, MatDestroy(&ranks->theta));
        MPI_Comm_free(&ranks->comm);
    }
    free(ranks);
}

static void reduce(otr_communicator *self, otr_reduction how, int32_t count, double *values)
{
    if (self->size > 1 && otr_petsc_is_running()) {
        MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, how == OTR_SUM ? MPI_SUM : MPI_MAX,
                      otr_as_ranks(self)->comm);
    }
}

static int64_t sum_before(otr_communicator *self, int64_t own)
{
    int64_t sum = own;
    MPI_Scan(&own, &sum, 1, MPI_INT64_T, MPI_SUM, otr_as_ranks(self)->comm);
    return sum - own;
}

static void gather(otr_communicator *self, size_t size, const void *own, void *all)
{
    MPI_Allgather(own, (int)size, MPI_BYTE, all, (int)size, MPI_BYTE, otr_as_ranks(self)->comm);
}

static void transpose(otr_communicator *self, const int32_t *sent, int32_t *received)
{
    MPI_Alltoall(sent, 1, MPI_INT32_T, received, 1, MPI_INT32_T, otr_as_ranks(self)->comm);
}

static void exchange(otr_communicator *self, const int64_t *sent, const int32_t *sent_layout,
                     int64_t *received, const int32_t *received_layout)
{
    MPI_Alltoallv(sent, sent_layout, sent_layout + self->size, MPI_INT64_T, received,
                  received_layout, received_layout + self->size, MPI_INT64_T,
                  otr_as_ranks(self)->comm);
}

static PetscErrorCode set_graph(otr_ranks *ranks, const int64_t *first, int32_t n_ghosts,
                                const int64_t *numbers, PetscSFNode *owners, PetscSF *forest)
{
    for (int32_t k = 0, rank = 0; k < n_ghosts; k++) {
        while (numbers[k] >= first[rank + 1]) {
            rank++;
        }
        owners[k] = (PetscSFNode){.rank = rank, .index = (PetscInt)(numbers[k] - first[rank])};
    }
    PetscInt n_own = (PetscInt)(first[ranks->common.rank + 1] - first[ranks->common.rank]);
    PetscErrorCode error = PetscSFCreate(ranks->comm, forest);
    return error ? error
                 : PetscSFSetGraph(*forest, n_own, n_ghosts, NULL, PETSC_COPY_VALUES, owners,
                                   PETSC_COPY_VALUES);
}

/* What can fail on one rank alone is agreed on before the ranks wait for each other. */
static otreg_status create_scatter(otr_communicator *self, const int64_t *first, int32_t n_ghosts,
                                   const int64_t *numbers, otr_scatter **scatter)
{
    otr_ranks *ranks = otr_as_ranks(self);
    PetscSF forest = NULL;
    PetscSFNode *owners = malloc(((size_t)n_ghosts + 1) * sizeof *owners);
    OTR_QUIETLY(ranks, owners ? 0 : PETSC_ERR_MEM);
    otreg_status status = otr_ranks_agree(self, OTREG_OK);
    if (owners && status == OTREG_OK) {
        OTR_QUIETLY(ranks, set_graph(ranks, first, n_ghosts, numbers, owners, &forest));
        status = otr_ranks_agree(self, OTREG_OK);
    }
    free(owners);
    *scatter = (otr_scatter *)forest;
    if (status == OTREG_OK) {
        OTR_QUIETLY(ranks, PetscSFSetUp(forest));
        status = otr_ranks_agree(self, OTREG_OK);
    }
    return status;
}

static void scatter(otr_communicator *self, otr_scatter *plan, const double *own, double *ghosts)
{
    otr_ranks *ranks = otr_as_ranks(self);
    OTR_QUIETLY(ranks, PetscSFBcastBegin((PetscSF)plan, MPI_DOUBLE, own, ghosts, MPI_REPLACE));
    OTR_QUIETLY(ranks, PetscSFBcastEnd((PetscSF)plan, MPI_DOUBLE, own, ghosts, MPI_REPLACE));
}

static void destroy_scatter(otr_scatter *plan)
{
    PetscSF forest = (PetscSF)plan;
    if (otr_petsc_is_running()) {
        OTR_QUIETLY(NULL, PetscSFDestroy(&forest));
    }
}

static const otr_communicator_table table = {.destroy = destroy,
                                             .reduce = reduce,
                                             .agree = otr_ranks_agree,
                                             .sum_before = sum_before,
                                             .gather = gather,
                                             .transpose = transpose,
                                             .exchange = exchange,
                                             .create_scatter = create_scatter,
                                             .scatter = scatter,
                                             .destroy_scatter = destroy_scatter,
                                             .create_krylov = otr_krylov_create,
                                             .solve = otr_krylov_solve,
                                             .destroy_krylov = otr_krylov_destroy};

otreg_status otr_ranks_create(const otr_private_interface *core, MPI_Comm comm,
                              otr_communicator **communicator)
{
    otr_ranks made = {.common = {.table = &table, .references = 1}, .core = core};
    if (MPI_Comm_dup(comm, &made.comm) != MPI_SUCCESS) {
        core->set_message("MPI could not duplicate the communicator");
        return OTREG_ERROR_ARGUMENT;
    }
    MPI_Comm_rank(made.comm, &made.common.rank);
    MPI_Comm_size(made.comm, &made.common.size);
    otr_ranks *ranks = malloc(sizeof *ranks);
    if (!ranks) {
        core->set_message("out of memory for the communicator");
    }
    otreg_status status = otr_ranks_agree(&made.common, ranks ? OTREG_OK : OTREG_ERROR_MEMORY);
    if (!ranks || status != OTREG_OK) {
        MPI_Comm_free(&made.comm);
        free(ranks);
        return status;
    }
    *ranks = made;
    *communicator = &ranks->common;
    return OTREG_OK;
}
