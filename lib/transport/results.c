/* The getters of what is integrated over the cells. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "transport/handle.h"
#include "transport/transport.h"

enum { SITES_PER_BLOCK = 16384 };

typedef struct mass_task {
    const otr_diagram *diagram;
    double *masses;
} mass_task;

static void copy_masses(void *context, otr_block block)
{
    const mass_task *task = context;
    const int32_t *caller_index = task->diagram->sites.caller_index;
    for (int32_t k = block.begin; k < block.end; k++) {
        task->masses[caller_index[k]] = task->diagram->mass[k];
    }
}

otreg_status otreg_transport_get_masses(otreg_transport *transport, double *masses)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(otr_transport_reach_for(transport, OTR_STAGE_INTEGRALS, "masses", masses));
    otr_for_blocks(otr_transport_space(transport)->threads, otr_transport_size(transport),
                   SITES_PER_BLOCK, copy_masses, &(mass_task){transport->diagram, masses});
    return OTREG_OK;
}

otreg_status otreg_transport_get_cost(otreg_transport *transport, double *cost)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    OTR_TRY(otr_space_check_pointer(otr_transport_space(transport), "cost", cost));
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_INTEGRALS));
    *cost = transport->diagram->cost;
    return OTREG_OK;
}

otreg_status otr_transport_keep_cell_costs(otreg_transport *transport)
{
    otr_diagram *diagram = transport->diagram;
    diagram->cell_cost = OTR_ALLOCATE(double, diagram->sites.n);
    return diagram->cell_cost ? OTREG_OK : OTR_NO_MEMORY("the costs of the cells");
}

void otr_transport_get_cell_costs(const otreg_transport *transport, double *costs)
{
    const otr_diagram *diagram = transport->diagram;
    for (int32_t k = 0; k < diagram->sites.n; k++) {
        costs[diagram->sites.caller_index[k]] = diagram->mass[k] > 0 ? diagram->cell_cost[k] : 0;
    }
}

static otreg_status find_centroids(otreg_transport *transport, bool from_sites, double *points)
{
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_INTEGRALS));
    return transport->diagram->table->find_centroids(transport->diagram, from_sites, points);
}

otreg_status otreg_transport_get_centroids(otreg_transport *transport, double *centroids)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(otr_transport_reach_for(transport, OTR_STAGE_INTEGRALS, "centroids", centroids));
    OTR_TRY(find_centroids(transport, false, centroids));
    const otr_sites *sites = &transport->diagram->sites;
    for (int32_t k = 0; k < sites->n; k++) {
        if (transport->diagram->mass[k] == 0) {
            otr_coords_put(sites->dimension, centroids, sites->caller_index[k],
                           otr_site_coords(sites, k));
        }
    }
    return OTREG_OK;
}

static otreg_status get_site_gradient(otreg_transport *transport, double *gradient)
{
    OTR_TRY(otr_space_check_array(otr_transport_space(transport), "in_sites", gradient));
    OTR_TRY(find_centroids(transport, true, gradient));
    const otr_sites *sites = &transport->diagram->sites;
    for (int32_t k = 0; k < sites->n; k++) {
        double mass = transport->diagram->mass[k];
        double *vector = gradient + (size_t)sites->dimension * (size_t)sites->caller_index[k];
        for (int axis = 0; axis < sites->dimension; axis++) {
            vector[axis] = mass > 0 ? -2 * mass * vector[axis] : 0;
        }
    }
    return OTREG_OK;
}

static otreg_status get_mass_gradient(otreg_transport *transport, double *gradient)
{
    OTR_TRY(otr_space_check_array(otr_transport_space(transport), "in_masses", gradient));
    OTR_TRY(otreg_transport_get_weights(transport, gradient));
    const otr_diagram *diagram = transport->diagram;
    double mean = 0;
    for (int32_t k = 0; k < diagram->sites.n; k++) {
        mean += diagram->mass[k] / diagram->prior->mass * gradient[diagram->sites.caller_index[k]];
    }
    mean = otr_space_sum(&diagram->space, mean);
    for (int32_t i = 0; i < diagram->sites.n; i++) {
        gradient[i] -= mean;
    }
    return OTREG_OK;
}

otreg_status otreg_transport_get_cost_gradients(otreg_transport *transport, double *in_masses,
                                                double *in_sites)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    const otr_site_space *space = otr_transport_space(transport);
    if (otr_space_any(space, in_sites)) {
        OTR_TRY(get_site_gradient(transport, in_sites));
    }
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_INTEGRALS));
    return otr_space_any(space, in_masses) ? get_mass_gradient(transport, in_masses) : OTREG_OK;
}
