#include "dim2/triangulation/triangulation.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/simd.h"
#include "dim2/triangulation/brio.h"
#include "dim2/triangulation/lawson.h"

#include <string.h>

otreg_status otr_triangulation_init(otr_triangulation *mesh, const otr_sites *sites,
                                    const otr_domain *domain)
{
    *mesh = (otr_triangulation){sites, domain, .n_triangles = 2 * sites->n + domain->n_sides - 2};
    mesh->wide = otr_cpu_is_wide();
    mesh->triangle = OTR_ALLOCATE(otr_triangle, mesh->n_triangles);
    mesh->state = OTR_ALLOCATE(uint8_t, mesh->n_triangles);
    mesh->anchor = OTR_ALLOCATE(int32_t, sites->n);
    mesh->pending = OTR_ALLOCATE(uint8_t, sites->n);
    if (!mesh->triangle || !mesh->state || !mesh->anchor || !mesh->pending) {
        return OTR_NO_MEMORY("the triangulation");
    }
    return OTREG_OK;
}

void otr_triangulation_release(otr_triangulation *mesh)
{
    free(mesh->triangle);
    free(mesh->state);
    free(mesh->anchor);
    free(mesh->pending);
    *mesh = (otr_triangulation){0};
}

/* The triangle at the corner where side k ends, while one site has the whole domain. */
static int32_t fan_triangle(const otr_triangulation *mesh, int32_t site, int32_t k)
{
    k %= mesh->domain->n_sides;
    return k < 2 ? 2 * site + k : 2 * mesh->sites->n + k - 2;
}

/* Starts anew, from the first pending site alone. */
static void restart(otr_triangulation *mesh)
{
    int32_t n_sides = mesh->domain->n_sides, site = 0;
    memset(mesh->state, OTR_SPARE, (size_t)mesh->n_triangles);
    for (int32_t k = 0, n = mesh->sites->n, *anchor = mesh->anchor; k < n; k++) {
        anchor[k] = OTR_NEVER_SHOWN;
    }
    while (!mesh->pending[site]) {
        site++;
    }
    for (int32_t k = 0; k < n_sides; k++) {
        int32_t t = fan_triangle(mesh, site, k);
        mesh->triangle[t] = (otr_triangle){{site, ~k, ~((k + 1) % n_sides)},
                                           {4 * fan_triangle(mesh, site, k + n_sides - 1) + 2,
                                            OTR_NO_EDGE, 4 * fan_triangle(mesh, site, k + 1)}};
        mesh->state[t] = OTR_LIVE;
    }
    mesh->anchor[site] = 4 * fan_triangle(mesh, site, 0);
    mesh->pending[site] = false;
}

static void make_shown_pending(otr_triangulation *mesh)
{
    const int32_t n = mesh->sites->n, *anchor = mesh->anchor;
    uint8_t *pending = mesh->pending;
    for (int32_t site = 0; site < n; site++) {
        pending[site] = anchor[site] >= 0;
    }
}

static bool build(otr_triangulation *mesh, int32_t threads)
{
    memset(mesh->pending, true, (size_t)mesh->sites->n);
    restart(mesh);
    return otr_insert_pending(mesh, threads);
}

/* The sites that were shown come first, as most of the others then prove hidden at a glance. */
static bool renew(otr_triangulation *mesh, int32_t threads)
{
    make_shown_pending(mesh);
    otr_repair_outcome outcome = otr_repair(mesh, threads);
    if (outcome == OTR_REPAIR_OUT_OF_MEMORY) {
        return false;
    }
    if (outcome == OTR_REPAIR_TOO_COSTLY) {
        make_shown_pending(mesh);
        restart(mesh);
        if (!otr_insert_pending(mesh, threads)) {
            return false;
        }
    }
    otr_screen_hidden(mesh, threads);
    return otr_insert_pending(mesh, threads);
}

otreg_status otr_triangulation_update(otr_triangulation *mesh, int32_t threads)
{
    mesh->sound = mesh->sound ? renew(mesh, threads) : build(mesh, threads);
    return mesh->sound ? OTREG_OK : OTR_NO_MEMORY("the triangulation");
}
