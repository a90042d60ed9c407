/* Moving the sites, and the transport map. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/limits.h"
#include "base/memory.h"
#include "transport/handle.h"
#include "transport/transport.h"

static otreg_status move(otreg_transport *transport, const double *sites, double *psi)
{
    otr_diagram *diagram = transport->diagram;
    if (diagram->table->check_sites) {
        OTR_TRY(diagram->table->check_sites(diagram, sites));
    }
    OTR_TRY(otreg_transport_get_weights(transport, psi));
    OTR_TRY(otr_check_values("psi", (size_t)diagram->sites.n, psi, OTR_MAX_WEIGHT));
    bool reordered = false;
    OTR_TRY(otr_sites_move(&diagram->sites, sites, psi, &reordered));
    diagram->table->move_sites(diagram, reordered);
    free(diagram->sites.previous);
    diagram->sites.previous = NULL;
    free(transport->position);
    transport->position = NULL;
    transport->site_revision++;
    otr_transport_invalidate(transport);
    return OTREG_OK;
}

otreg_status otreg_transport_set_sites(otreg_transport *transport, const double *sites)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(otr_transport_check_idle(transport));
    OTR_TRY(otr_space_check_serial(otr_transport_space(transport), "moving the sites"));
    size_t n = (size_t)otr_transport_size(transport);
    OTR_TRY(otr_check_points("sites", transport->prior->dimension, n, sites));
    double *psi = OTR_ALLOCATE(double, n);
    otreg_status status = psi ? move(transport, sites, psi) : OTR_NO_MEMORY("the sites");
    free(psi);
    return status;
}

otreg_status otreg_transport_locate(otreg_transport *transport, int32_t n_points,
                                    const double *points, int32_t *sites)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    OTR_TRY(otr_space_check_serial(otr_transport_space(transport), "locating points"));
    OTR_TRY(otr_check_count("n_points", n_points, 0, INT32_MAX));
    if (n_points == 0) {
        return OTREG_OK;
    }
    OTR_REQUIRE(sites);
    OTR_TRY(otr_check_points("points", transport->prior->dimension, (size_t)n_points, points));
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_DIAGRAM));
    return transport->diagram->table->locate(transport->diagram, n_points, points, sites);
}
