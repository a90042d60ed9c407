#include "solver/entry.h"

#include "base/error.h"
#include "base/memory.h"
#include "dim2/predicates/point.h"
#include "transport/transport.h"

static otreg_status allocate(otr_entries *entries, const otreg_transport *transport, int32_t n)
{
    entries->sites = OTR_ALLOCATE(double, 4 * (size_t)n);
    entries->rival = OTR_ALLOCATE(int32_t, n);
    if (!entries->sites || !entries->rival) {
        otr_entries_release(entries);
        return OTR_NO_MEMORY("the model problem");
    }
    entries->centroids = entries->sites + 2 * (size_t)n;
    otr_transport_get_sites(transport, entries->sites);
    for (int32_t i = 0; i < n; i++) {
        entries->rival[i] = -1;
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
        if (diagram->u[i] > diagram->u[entries->last_rival]) {
            entries->last_rival = i;
        }
    }
    return otreg_transport_get_centroids(transport, entries->centroids);
}

void otr_entries_release(otr_entries *entries)
{
    free(entries->sites);
    free(entries->rival);
    *entries = (otr_entries){0};
}

static otr_entry tie(const otr_entries *entries, int32_t site, int32_t rival)
{
    otr_point centroid = otr_point_at(entries->centroids, (size_t)rival);
    otr_point a = otr_minus(otr_point_at(entries->sites, (size_t)site), centroid);
    otr_point b = otr_minus(otr_point_at(entries->sites, (size_t)rival), centroid);
    return (otr_entry){rival,
                       entries->diagram->psi[rival] + otr_dot(otr_minus(a, b), otr_plus(a, b))};
}

/* The weight that ties at a point is convex in the point, so a walk downhill ends near the least.
 */
otr_entry otr_entries_find(otr_entries *entries, int32_t site)
{
    otr_csr theta = entries->diagram->laplacian.theta;
    int32_t at = entries->rival[site];
    if (at < 0 || entries->diagram->u[at] == 0) {
        at = entries->last_rival;
    }
    otr_entry best = tie(entries, site, at);
    do {
        at = best.rival;
        for (int32_t entry = theta.row_start[at]; entry < theta.row_start[at + 1]; entry++) {
            otr_entry other = tie(entries, site, theta.columns[entry]);
            best = other.weight < best.weight ? other : best;
        }
    } while (best.rival != at);
    entries->rival[site] = entries->last_rival = at;
    return best;
}
