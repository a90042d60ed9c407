/* The weights, as psi or as xi. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/limits.h"
#include "base/parallel.h"
#include "transport/handle.h"
#include "transport/transport.h"

enum { SITES_PER_BLOCK = 16384 };

typedef struct weight_task {
    otr_sites *sites;
    const double *values;
    double factor;
    atomic_bool changed;
} weight_task;

static void store_block(void *context, otr_block block)
{
    weight_task *task = context;
    const otr_sites sites = *task->sites;
    const double *values = task->values, factor = task->factor;
    bool changed = false;
    for (int32_t k = block.begin; k < block.end; k++) {
        double weight = factor * values[sites.caller_index[k]];
        changed |= weight != *otr_site_weight(&sites, k);
        *otr_site_weight(&sites, k) = weight;
    }
    if (changed) {
        task->changed = true;
    }
}

static void store(otreg_transport *transport, const double *values, double factor, double lift)
{
    otr_sites *sites = &transport->diagram->sites;
    weight_task task = {sites, values, factor, lift != sites->lift};
    const otr_site_space *space = otr_transport_space(transport);
    otr_for_blocks(space->threads, sites->n, SITES_PER_BLOCK, store_block, &task);
    if (otr_space_any(space, task.changed)) {
        sites->lift = lift;
        otr_transport_invalidate(transport);
    }
}

void otr_transport_store_psi(otreg_transport *transport, const double *psi)
{
    store(transport, psi, 1, 1);
}

void otr_transport_store_xi(otreg_transport *transport, const double *xi)
{
    store(transport, xi, -2, 0);
}

double otr_transport_lift(const otreg_transport *transport)
{
    return transport->diagram->sites.lift;
}

static otreg_status check_weights(const otreg_transport *transport, const char *name,
                                  const double *values)
{
    OTR_TRY(otr_transport_check_idle(transport));
    return otr_space_check_values(otr_transport_space(transport), name, values, OTR_MAX_WEIGHT);
}

otreg_status otreg_transport_set_weights(otreg_transport *transport, const double *psi)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(check_weights(transport, "psi", psi));
    otr_transport_store_psi(transport, psi);
    return OTREG_OK;
}

otreg_status otreg_transport_set_xi(otreg_transport *transport, const double *xi)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(check_weights(transport, "xi", xi));
    otr_transport_store_xi(transport, xi);
    return OTREG_OK;
}

otreg_status otreg_transport_get_weights(otreg_transport *transport, double *psi)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    OTR_TRY(otr_space_check_array(otr_transport_space(transport), "psi", psi));
    const otr_sites *sites = &transport->diagram->sites;
    for (int32_t k = 0; k < sites->n; k++) {
        psi[sites->caller_index[k]] = otr_site_psi(sites, k);
    }
    return OTREG_OK;
}

otreg_status otreg_transport_get_xi(otreg_transport *transport, double *xi)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    OTR_TRY(otr_space_check_array(otr_transport_space(transport), "xi", xi));
    const otr_sites *sites = &transport->diagram->sites;
    for (int32_t k = 0; k < sites->n; k++) {
        double weight = *otr_site_weight(sites, k);
        xi[sites->caller_index[k]] =
            (sites->lift != 0 ? otr_add_square(otr_site_coords(sites, k), -weight) : -weight) / 2;
    }
    return OTREG_OK;
}
