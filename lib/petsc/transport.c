/* The public functions of libotreg-petsc. */
#include "petsc/communicator.h"
#include "petsc/matrix.h"

#include <otreg/petsc.h>

static const otr_private_interface *find_core(void)
{
    return otr_get_private_interface(OTR_VERSION, OTR_PRIVATE_LAYOUT);
}

static const char *find_fault(MPI_Comm comm)
{
    if (!otr_petsc_is_running()) {
        return "PETSc is not initialised: call PetscInitialize() first";
    }
    if (comm == MPI_COMM_NULL) {
        return "comm is MPI_COMM_NULL";
    }
    int is_inter = 0;
    MPI_Comm_test_inter(comm, &is_inter);
    return is_inter ? "comm is an intercommunicator" : NULL;
}

otreg_status otreg_transport_create_distributed(MPI_Comm comm, const otreg_prior *prior,
                                                int32_t n_local, const double *local_sites,
                                                otreg_transport **transport)
{
    if (transport) {
        *transport = NULL;
    }
    const otr_private_interface *core = find_core();
    if (!core) {
        return OTREG_ERROR_ARGUMENT;
    }
    const char *fault = find_fault(comm);
    if (fault) {
        core->set_message("%s", fault);
        return OTREG_ERROR_ARGUMENT;
    }
    otr_communicator *communicator = NULL;
    otreg_status status = otr_ranks_create(core, comm, &communicator);
    if (status == OTREG_OK) {
        status = core->create(communicator, prior, n_local, local_sites, transport);
    }
    otr_communicator_release(communicator);
    return status;
}

static otreg_status bring_up_to_date(otr_ranks *ranks, otreg_transport *transport)
{
    otr_matrix_rows rows;
    int64_t revision;
    otreg_status status = ranks->core->get_theta(transport, &rows, &revision);
    if (status != OTREG_OK || (ranks->theta && ranks->theta_revision == revision)) {
        return status;
    }
    OTR_QUIETLY(ranks, MatDestroy(&ranks->theta));
    ranks->theta_revision = revision;
    return otr_matrix_create(ranks, &rows, NULL, NULL, &ranks->theta);
}

otreg_status otreg_transport_get_theta_mat(otreg_transport *transport, Mat *theta)
{
    const otr_private_interface *core = find_core();
    otr_communicator *communicator = NULL;
    if (!core || core->get_communicator(transport, &communicator) != OTREG_OK) {
        return OTREG_ERROR_ARGUMENT;
    }
    if (!theta) {
        core->set_message("theta is NULL");
    }
    otreg_status status = otr_ranks_agree(communicator, theta ? OTREG_OK : OTREG_ERROR_ARGUMENT);
    if (theta && status == OTREG_OK) {
        status = bring_up_to_date(otr_as_ranks(communicator), transport);
        *theta = status == OTREG_OK ? otr_as_ranks(communicator)->theta : NULL;
    }
    return status;
}
