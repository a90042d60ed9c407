/* What libotreg-petsc needs of libotreg beyond its public functions. This is no part of the ABI:
 * it changes with any release, and the two libraries must be of the same. */
#ifndef OTR_TRANSPORT_PRIVATE_INTERFACE_H
#define OTR_TRANSPORT_PRIVATE_INTERFACE_H

#include "linalg/communicator.h"

#include <otreg/transport.h>

/* Tells apart builds of one version whose shared structures differ. */
#define OTR_PRIVATE_LAYOUT                                                                         \
    (sizeof(otr_private_interface) + 1000 * sizeof(otr_communicator_table) +                       \
     1000000 * sizeof(otr_matrix_rows))

typedef struct otr_private_interface {
    void (*set_message)(const char *format, ...) __attribute__((format(printf, 1, 2)));
    /* otreg_transport_create_distributed(). The transport takes a reference of its own. */
    otreg_status (*create)(otr_communicator *communicator, const otreg_prior *prior,
                           int32_t n_local, const double *local_sites, otreg_transport **transport);
    /* Refuses a transport that is NULL or has none. */
    otreg_status (*get_communicator)(const otreg_transport *transport,
                                     otr_communicator **communicator);
    /* Collective. The revision tells one diagram from another. */
    otreg_status (*get_theta)(otreg_transport *transport, otr_matrix_rows *rows, int64_t *revision);
} otr_private_interface;

/* NULL, with a message, unless the caller has this library's version and layout. Of all here, only
 * this signature is fixed. */
OTREG_API const otr_private_interface *otr_get_private_interface(const char *version,
                                                                 size_t layout);

#endif
