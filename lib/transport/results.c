/* The getters of what is integrated over the cells. */
#include "base/error.h"
#include "base/parallel.h"
#include "transport/handle.h"

#include <float.h>

enum { SITES_PER_BLOCK = 16384 };

typedef struct mass_task {
    const otr_integrals *integrals;
    double *masses;
} mass_task;

static void copy_masses(void *context, otr_block block)
{
    const mass_task *task = context;
    const int32_t *caller_index = task->integrals->diagram->sites.caller_index;
    for (int32_t k = block.begin; k < block.end; k++) {
        task->masses[caller_index[k]] = task->integrals->mass[k];
    }
}

otreg_status otreg_transport_get_masses(otreg_transport *transport, double *masses)
{
    OTR_REQUIRE(masses);
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_INTEGRALS));
    otr_for_blocks(transport->threads, otr_transport_size(transport), SITES_PER_BLOCK, copy_masses,
                   &(mass_task){&transport->integrals, masses});
    return OTREG_OK;
}

otreg_status otreg_transport_get_cost(otreg_transport *transport, double *cost)
{
    OTR_REQUIRE(cost);
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_INTEGRALS));
    *cost = transport->integrals.cost;
    return OTREG_OK;
}

static otreg_status find_centroids(otreg_transport *transport, double *local)
{
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_INTEGRALS));
    return otr_find_centroids(&transport->integrals, transport->threads, local);
}

otreg_status otreg_transport_get_centroids(otreg_transport *transport, double *centroids)
{
    OTR_REQUIRE(centroids);
    OTR_TRY(find_centroids(transport, centroids));
    const otr_sites *sites = &transport->diagram.sites;
    const otr_frame *frame = &transport->prior->domain.frame;
    for (int32_t k = 0; k < sites->n; k++) {
        int32_t i = sites->caller_index[k];
        bool has_mass = transport->integrals.mass[k] > 0;
        otr_put_point(centroids, i,
                      has_mass ? otr_to_global(frame, otr_point_at(centroids, i))
                               : sites->site[k].at);
    }
    return OTREG_OK;
}

static otreg_status get_site_gradient(otreg_transport *transport, double *gradient)
{
    OTR_TRY(find_centroids(transport, gradient));
    const otr_sites *sites = &transport->diagram.sites;
    const otr_frame *frame = &transport->prior->domain.frame;
    for (int32_t k = 0; k < sites->n; k++) {
        int32_t i = sites->caller_index[k];
        double mass = transport->integrals.mass[k];
        otr_point pull = {0, 0};
        if (mass > 0) {
            pull = otr_minus(otr_to_local(frame, sites->site[k].at), otr_point_at(gradient, i));
        }
        otr_put_point(gradient, i, otr_scaled(otr_direction_to_global(frame, pull), 2 * mass));
    }
    return OTREG_OK;
}

static otreg_status get_mass_gradient(otreg_transport *transport, double *gradient)
{
    OTR_TRY(otreg_transport_get_weights(transport, gradient));
    const otr_sites *sites = &transport->diagram.sites;
    double mean = 0;
    for (int32_t k = 0; k < sites->n; k++) {
        mean += transport->integrals.mass[k] / transport->prior->mass *
                gradient[sites->caller_index[k]];
    }
    for (int32_t i = 0; i < sites->n; i++) {
        gradient[i] -= mean;
    }
    return OTREG_OK;
}

otreg_status otreg_transport_get_cost_gradients(otreg_transport *transport, double *in_masses,
                                                double *in_sites)
{
    if (in_sites) {
        OTR_TRY(get_site_gradient(transport, in_sites));
    }
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_INTEGRALS));
    return in_masses ? get_mass_gradient(transport, in_masses) : OTREG_OK;
}

otreg_status otreg_transport_get_theta(otreg_transport *transport, const int32_t **row_start,
                                       const int32_t **columns, const double **values)
{
    OTR_REQUIRE(row_start);
    OTR_REQUIRE(columns);
    OTR_REQUIRE(values);
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_THETA));
    *row_start = transport->theta.row_start;
    *columns = transport->theta.columns;
    *values = transport->theta.values;
    return OTREG_OK;
}

otreg_status otr_transport_apply_theta(otreg_transport *transport, const double *x, double *y)
{
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_THETA));
    otr_theta_apply(&transport->theta, transport->threads, x, y);
    return OTREG_OK;
}

otreg_status otreg_transport_apply_theta(otreg_transport *transport, const double *x, double *y)
{
    OTR_REQUIRE(transport);
    OTR_REQUIRE(y);
    size_t n = (size_t)otr_transport_size(transport);
    OTR_TRY(otr_check_values("x", n, x, DBL_MAX / 2));
    if ((uintptr_t)x < (uintptr_t)(y + n) && (uintptr_t)y < (uintptr_t)(x + n)) {
        return OTR_REFUSE("x and y overlap");
    }
    return otr_transport_apply_theta(transport, x, y);
}
