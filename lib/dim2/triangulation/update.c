#include "dim2/triangulation/update.h"

#include "base/error.h"
#include "dim2/triangulation/brio.h"
#include "dim2/triangulation/lawson.h"
#include "dim2/triangulation/power_test.h"

#include <string.h>

static void make_visible_pending(otr_triangulation *tri)
{
    const int32_t n = tri->sites->n, *incident = tri->incident;
    uint8_t *pending = tri->pending;
    for (int32_t site = 0; site < n; site++) {
        pending[site] = incident[site] >= 0;
    }
}

static bool build(otr_triangulation *tri, int32_t threads)
{
    memset(tri->pending, true, (size_t)tri->sites->n);
    otr_triangulation_restart(tri);
    return otr_insert_pending(tri, threads);
}

/* The sites that were visible come first, as one test then dismisses most of the others. */
static bool repair(otr_triangulation *tri, int32_t threads)
{
    make_visible_pending(tri);
    otr_repair_outcome outcome = otr_repair(tri, threads);
    if (outcome == OTR_REPAIR_OUT_OF_MEMORY) {
        return false;
    }
    if (outcome == OTR_REPAIR_TOO_COSTLY) {
        make_visible_pending(tri);
        otr_triangulation_restart(tri);
        if (!otr_insert_pending(tri, threads)) {
            return false;
        }
    }
    otr_screen_hidden(tri, threads);
    return otr_insert_pending(tri, threads);
}

/* An edge leaves a site that knows it, is its twin's twin, and is regular in a positive triangle.
 */
static bool is_valid_edge(const otr_triangulation *tri, int32_t edge)
{
    const otr_triangle *triangle = tri->triangle;
    int32_t site = otr_tail(triangle, edge), twin = otr_twin(triangle, edge);
    int32_t head = otr_head(triangle, edge), apex = otr_apex(triangle, edge);
    return site < 0 ||
           (tri->incident[site] >= 0 && otr_tail(triangle, tri->incident[site]) == site &&
            twin >= 0 && tri->state[otr_triangle_of(twin)] == OTR_LIVE &&
            otr_twin(triangle, twin) == edge && otr_head(triangle, twin) == site &&
            otr_vertex_orientation(tri, site, head, apex) > 0 &&
            otr_in_conflict_exactly(tri, site, otr_apex(triangle, twin), head, apex));
}

static bool invariants_hold(const otr_triangulation *tri)
{
    int32_t n_missing = tri->domain->n_sides - 2; /* by Euler's formula */
    for (int32_t site = 0; site < tri->sites->n; site++) {
        n_missing += tri->incident[site] >= 0 ? 2 : 0;
    }
    bool valid = true;
    for (int32_t t = 0; t < tri->n_triangles; t++) {
        n_missing -= tri->state[t] == OTR_LIVE;
        for (int k = 0; k < 3 && tri->state[t] != OTR_SPARE; k++) {
            valid &= is_valid_edge(tri, otr_edge(t, k));
        }
    }
    return valid && n_missing == 0;
}

otreg_status otr_triangulation_update(otr_triangulation *tri, int32_t threads)
{
    tri->valid = tri->valid ? repair(tri, threads) : build(tri, threads);
    if (OTR_CHECK_INVARIANTS && tri->valid && !invariants_hold(tri)) {
        tri->valid = false;
        return OTR_REFUSE("internal error: the triangulation breaks its invariants");
    }
    return tri->valid ? OTREG_OK : OTR_NO_MEMORY("the triangulation");
}
