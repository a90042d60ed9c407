#include "solver/proximal/entry.h"

#include "transport/transport.h"

static otreg_status allocate(otr_entries *entries, const otreg_transport *transport, int32_t n)
{
    entries->dimension = otr_transport_prior(transport)->dimension;
    size_t size = (size_t)entries->dimension * (size_t)n;
    entries->sites = OTR_ALLOCATE(double, 2 * size);
    entries->neighbour = OTR_ALLOCATE(int32_t, n);
    if (!entries->sites || !entries->neighbour) {
        otr_entries_release(entries);
        return OTR_NO_MEMORY("the model problem");
    }
    entries->centroids = entries->sites + size;
    otr_transport_get_sites(transport, entries->sites);
    for (int32_t i = 0; i < n; i++) {
        entries->neighbour[i] = -1;
    }
    return OTREG_OK;
}

otreg_status otr_entries_load(otr_entries *entries, otreg_transport *transport,
                              const otr_iterate *diagram)
{
    if (!entries->sites) {
        OTR_TRY(allocate(entries, transport, diagram->n));
    }
    entries->diagram = diagram;
    for (int32_t i = 0; i < diagram->n; i++) {
        if (diagram->u[i] > diagram->u[entries->last_neighbour]) {
            entries->last_neighbour = i;
        }
    }
    return otreg_transport_get_centroids(transport, entries->centroids);
}

void otr_entries_release(otr_entries *entries)
{
    free(entries->sites);
    free(entries->neighbour);
    *entries = (otr_entries){0};
}

static otr_entry_weight tie(const otr_entries *entries, int32_t site, int32_t neighbour)
{
    size_t d = (size_t)entries->dimension;
    double sum = 0;
    for (size_t k = 0; k < d; k++) {
        double centroid = entries->centroids[d * (size_t)neighbour + k];
        double a = entries->sites[d * (size_t)site + k] - centroid;
        double b = entries->sites[d * (size_t)neighbour + k] - centroid;
        sum += (a - b) * (a + b);
    }
    return (otr_entry_weight){neighbour, entries->diagram->psi[neighbour] + sum};
}

/* The weight that ties at a point is convex in the point, so a walk downhill ends near the least.
 */
otr_entry_weight otr_entries_find(otr_entries *entries, int32_t site)
{
    otr_csr theta = entries->diagram->laplacian.theta;
    int32_t at = entries->neighbour[site];
    if (at < 0 || entries->diagram->u[at] == 0) {
        at = entries->last_neighbour;
    }
    otr_entry_weight best = tie(entries, site, at);
    do {
        at = best.neighbour;
        for (int32_t entry = theta.row_start[at]; entry < theta.row_start[at + 1]; entry++) {
            otr_entry_weight other = tie(entries, site, theta.columns[entry]);
            best = other.weight < best.weight ? other : best;
        }
    } while (best.neighbour != at);
    entries->neighbour[site] = entries->last_neighbour = at;
    return best;
}
