/* The getters of what is integrated over the cells. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "transport/handle.h"
#include "transport/transport.h"

#include <float.h>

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
    OTR_REQUIRE(masses);
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_INTEGRALS));
    otr_for_blocks(otr_transport_space(transport)->threads, otr_transport_size(transport),
                   SITES_PER_BLOCK, copy_masses, &(mass_task){transport->diagram, masses});
    return OTREG_OK;
}

otreg_status otreg_transport_get_cost(otreg_transport *transport, double *cost)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(cost);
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
    OTR_REQUIRE(centroids);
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
    if (in_sites) {
        OTR_TRY(get_site_gradient(transport, in_sites));
    }
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_INTEGRALS));
    return in_masses ? get_mass_gradient(transport, in_masses) : OTREG_OK;
}

otreg_status otreg_transport_get_theta(otreg_transport *transport, const int32_t **row_start,
                                       const int32_t **columns, const double **values)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(row_start);
    OTR_REQUIRE(columns);
    OTR_REQUIRE(values);
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_THETA));
    *row_start = transport->diagram->theta.row_start;
    *columns = transport->diagram->theta.columns;
    *values = transport->diagram->theta.values;
    return OTREG_OK;
}

otreg_status otr_transport_view_laplacian(otreg_transport *transport, otr_laplacian *view)
{
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_THETA));
    const otr_theta *theta = &transport->diagram->theta;
    *view = (otr_laplacian){.space = &transport->diagram->space,
                            .theta = {theta->n, theta->row_start, theta->columns, theta->values},
                            .revision = transport->revision};
    return OTREG_OK;
}

otreg_status otr_transport_copy_laplacian(otreg_transport *transport, otr_laplacian *copy)
{
    if (copy->space && copy->revision == transport->revision) {
        return OTREG_OK;
    }
    otr_laplacian view;
    OTR_TRY(otr_transport_view_laplacian(transport, &view));
    return otr_laplacian_copy(copy, &view);
}

otreg_status otreg_transport_apply_theta(otreg_transport *transport, const double *x, double *y)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    OTR_REQUIRE(y);
    size_t n = (size_t)otr_transport_size(transport);
    OTR_TRY(otr_check_values("x", n, x, DBL_MAX / 2));
    if ((uintptr_t)x < (uintptr_t)(y + n) && (uintptr_t)y < (uintptr_t)(x + n)) {
        return OTR_REFUSE("x and y overlap");
    }
    otr_laplacian laplacian;
    OTR_TRY(otr_transport_view_laplacian(transport, &laplacian));
    otr_laplacian_apply(&laplacian, -1, x, y);
    return OTREG_OK;
}
