/**
 * @file
 * Transports whose sites are spread over MPI ranks. Link `otreg-petsc`.
 */
#ifndef OTREG_PETSC_H
#define OTREG_PETSC_H

#include <otreg/otreg.h>
#include <petscmat.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Creates a transport across ranks, with the weights 0. Collective.
 *
 * The result is an ordinary transport, but the calls on it and on its solvers are collective.
 * Arrays hold the rank's own sites, and may be NULL if it has none. A callback's `n` is their
 * count. Numbers such as the cost, g and J are global. Every rank gets the same status and message,
 * whichever rank failed. Only the calls for single cells and those that destroy are local.
 *
 * @param comm            Duplicated. PETSc must be initialised.
 * @param prior           The same on every rank, and not periodic. Kept alive by the transport.
 * @param n_local         From 0 to 250,000,000, and not 0 on all ranks.
 * @param local_sites     This rank's. Global numbers follow the ranks' order, as in a `Vec`.
 * @param[out] transport  The new transport; NULL on failure.
 * @return OTREG_ERROR_ARGUMENT, with both global numbers, if two sites coincide; also if PETSc is
 *         not initialised, or if libotreg is of another release than libotreg-petsc.
 * @since 1.1
 */
OTREG_API otreg_status otreg_transport_create_distributed(MPI_Comm comm, const otreg_prior *prior,
                                                          int32_t n_local,
                                                          const double *local_sites,
                                                          otreg_transport **transport);

/**
 * Lends out Theta = d masses / d xi, with the rows of each rank's own sites. Collective.
 *
 * @param transport   A distributed transport.
 * @param[out] theta  An assembled `MATAIJ`, valid until the weights change. Do not change or
 * destroy it; `PetscObjectReference()` keeps it for longer.
 * @return As otreg_transport_get_masses(); OTREG_ERROR_ARGUMENT for any other transport.
 * @since 1.1
 */
OTREG_API otreg_status otreg_transport_get_theta_mat(otreg_transport *transport, Mat *theta);

#ifdef __cplusplus
}
#endif

#endif
