#include "transport/private_interface.h"

#include "base/error.h"
#include "base/fenv.h"
#include "base/limits.h"
#include "transport/handle.h"
#include "transport/transport.h"

#include <string.h>

static otreg_status check_arguments(const otreg_prior *prior, int32_t n_local,
                                    const double *local_sites, otreg_transport **transport)
{
    OTR_REQUIRE(transport);
    OTR_REQUIRE(prior);
    if (prior->unwrapped) {
        return OTR_REFUSE("a periodic prior cannot be used across ranks");
    }
    OTR_TRY(otr_check_count("n_local", n_local, 0, OTR_MAX_SITES));
    return n_local > 0
               ? otr_check_points("local_sites", prior->dimension, (size_t)n_local, local_sites)
               : OTREG_OK;
}

static otreg_status check_same_prior(const otr_site_space *space, const otreg_prior *prior)
{
    OTR_TRY(otr_space_check_same(space, "the prior's dimension", prior->dimension));
    for (int axis = 0; axis < prior->dimension; axis++) {
        OTR_TRY(otr_space_check_same(space, "the prior's box", prior->box.low.x[axis]));
        OTR_TRY(otr_space_check_same(space, "the prior's box", prior->box.high.x[axis]));
    }
    return otr_space_check_same(space, "the prior's mass", prior->mass);
}

static otreg_status create(otr_communicator *communicator, const otreg_prior *prior,
                           int32_t n_local, const double *local_sites, otreg_transport **transport)
{
    OTR_DEFAULT_FENV;
    const otr_site_space space = {.communicator = communicator};
    OTR_TRY(otr_space_agree(&space, check_arguments(prior, n_local, local_sites, transport)));
    OTR_TRY(check_same_prior(&space, prior));
    return otr_transport_create(communicator, prior, n_local, local_sites, transport);
}

static otreg_status get_communicator(const otreg_transport *transport,
                                     otr_communicator **communicator)
{
    OTR_REQUIRE(transport);
    *communicator = otr_transport_space(transport)->communicator;
    return *communicator ? OTREG_OK : OTR_REFUSE("the transport is not a distributed one");
}

static otreg_status get_theta(otreg_transport *transport, otr_matrix_rows *rows, int64_t *revision)
{
    OTR_DEFAULT_FENV;
    otr_laplacian view;
    OTR_TRY(otr_transport_view_laplacian(transport, &view));
    *rows = otr_laplacian_rows(&view);
    *revision = view.revision;
    return OTREG_OK;
}

const otr_private_interface *otr_get_private_interface(const char *version, size_t layout)
{
    static const otr_private_interface interface = {otr_set_message, create, get_communicator,
                                                    get_theta};
    if (strcmp(version, OTR_VERSION) != 0 || layout != OTR_PRIVATE_LAYOUT) {
        otr_set_message(
            "libotreg-petsc %.32s was not built with this libotreg %s: install both from one build",
            version, OTR_VERSION);
        return NULL;
    }
    return &interface;
}
