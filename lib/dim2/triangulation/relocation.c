/* Most sites can move without turning a triangle over, which leaves the rest to Lawson's flips
 * (Guibas and Russel, SoCG 2004). The others are held back at their previous places until no
 * triangle is inverted, and are removed there; the next update inserts them as any hidden site. */
#include "dim2/triangulation/relocation.h"

#include "dim2/triangulation/flips.h"

#include <string.h>

/* Removing and inserting a site costs about four times its share of a new triangulation. The steps
 * of a removal, about six, are bounded only so that a site with very many edges ends the repair. */
enum { SITES_PER_HELD = 4, STEPS_PER_REMOVAL = 32 };

static inline bool is_positive(const otr_triangulation *tri, int32_t t)
{
    const int32_t *vertex = tri->triangle[t].vertex;
    if ((vertex[0] | vertex[1] | vertex[2]) >= 0) {
        const otr_site *site = tri->sites->site;
        otr_point a = site[vertex[0]].at;
        otr_estimate turn =
            otr_estimate_cross(otr_minus(site[vertex[1]].at, a), otr_minus(site[vertex[2]].at, a));
        if (turn.value > turn.error) {
            return true;
        }
    }
    return otr_vertex_orientation(tri, vertex[0], vertex[1], vertex[2]) > 0;
}

/* Takes a site to its previous place, or back. It is pending while it is held there. */
static void swap_places(otr_triangulation *tri, otr_sites *sites, int32_t site)
{
    otr_site *previous = (otr_site *)sites->previous;
    otr_point other = previous[site].at;
    previous[site].at = sites->site[site].at;
    sites->site[site].at = other;
    tri->pending[site] = !tri->pending[site];
}

/* Of an inverted triangle, which thus has a site that is not held yet. Prefers one that suffices.
 */
static int32_t hold_a_vertex(otr_triangulation *tri, otr_sites *sites, int32_t t)
{
    int32_t held = -1;
    for (int k = 0; k < 3 && (held < 0 || !is_positive(tri, t)); k++) {
        int32_t site = tri->triangle[t].vertex[k];
        if (site >= 0 && !tri->pending[site]) {
            if (held >= 0) {
                swap_places(tri, sites, held);
            }
            swap_places(tri, sites, held = site);
        }
    }
    return held;
}

static void hold_back(otr_flipper *work, otr_sites *sites)
{
    otr_triangulation *tri = work->tri;
    for (int32_t first = 0; first < tri->n_triangles && work->outcome == OTR_REPAIRED; first++) {
        if (tri->state[first] == OTR_LIVE && !is_positive(tri, first)) {
            otr_push_edge(work, otr_edge(first, 0));
        }
        while (work->n_stacked > 0 && work->outcome == OTR_REPAIRED) {
            int32_t t = otr_triangle_of(work->stack[--work->n_stacked]);
            if (!is_positive(tri, t)) {
                otr_push_star(work, hold_a_vertex(tri, sites, t));
                otr_spend(work, 1);
            }
        }
    }
}

void otr_triangulation_relocate(otr_triangulation *tri, otr_sites *sites)
{
    int32_t n_visible = 0;
    for (int32_t site = 0; site < sites->n; site++) {
        n_visible += tri->incident[site] >= 0;
    }
    double spacing = sites->spacing;
    sites->spacing = 0; /* it does not hold for the previous places */
    memset(tri->pending, false, (size_t)sites->n);
    otr_flipper work = {tri, {0, sites->n}, .budget = n_visible / SITES_PER_HELD};
    hold_back(&work, sites);
    work.budget = n_visible;
    for (int32_t site = 0; site < sites->n; site++) {
        if (tri->pending[site]) {
            work.budget += STEPS_PER_REMOVAL;
            work.n_stacked = 0;
            if (work.outcome == OTR_REPAIRED) {
                otr_remove_site(&work, site);
            }
            swap_places(tri, sites, site);
        }
    }
    sites->spacing = spacing;
    tri->valid = work.outcome == OTR_REPAIRED;
    free(work.stack);
}
