#include "dim2/triangulation/triangulation.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/simd.h"

#include <string.h>

otreg_status otr_triangulation_init(otr_triangulation *tri, const otr_sites *sites,
                                    const otr_domain *domain)
{
    *tri = (otr_triangulation){sites, domain, .n_triangles = 2 * sites->n + domain->n_sides - 2};
    tri->wide = otr_cpu_is_wide();
    tri->triangle = OTR_ALLOCATE(otr_triangle, tri->n_triangles);
    tri->state = OTR_ALLOCATE(uint8_t, tri->n_triangles);
    tri->incident = OTR_ALLOCATE(int32_t, sites->n);
    tri->pending = OTR_ALLOCATE(uint8_t, sites->n);
    if (!tri->triangle || !tri->state || !tri->incident || !tri->pending) {
        return OTR_NO_MEMORY("the triangulation");
    }
    return OTREG_OK;
}

void otr_triangulation_release(otr_triangulation *tri)
{
    free(tri->triangle);
    free(tri->state);
    free(tri->incident);
    free(tri->pending);
}

/* The triangle at the corner where side k ends, while one site has the whole domain. */
static int32_t fan_triangle(const otr_triangulation *tri, int32_t site, int32_t k)
{
    k %= tri->domain->n_sides;
    return k < 2 ? 2 * site + k : 2 * tri->sites->n + k - 2;
}

void otr_triangulation_restart(otr_triangulation *tri)
{
    int32_t n_sides = tri->domain->n_sides, site = 0;
    memset(tri->state, OTR_SPARE, (size_t)tri->n_triangles);
    for (int32_t k = 0, n = tri->sites->n, *incident = tri->incident; k < n; k++) {
        incident[k] = OTR_NEVER_VISIBLE;
    }
    while (!tri->pending[site]) {
        site++;
    }
    for (int32_t k = 0; k < n_sides; k++) {
        int32_t t = fan_triangle(tri, site, k);
        tri->triangle[t] =
            (otr_triangle){{site, ~k, ~((k + 1) % n_sides)},
                           {otr_edge(fan_triangle(tri, site, k + n_sides - 1), 2), OTR_NO_EDGE,
                            otr_edge(fan_triangle(tri, site, k + 1), 0)}};
        tri->state[t] = OTR_LIVE;
    }
    tri->incident[site] = otr_edge(fan_triangle(tri, site, 0), 0);
    tri->pending[site] = false;
}
