/* The edges round several sites at once, one site to a lane.
 *
 * Going round one site is a chain of loads that ends in a mispredicted branch. In step, the chains
 * overlap and the arithmetic fills vectors. Kernels on rings handle the common case, and leave any
 * other lane to the code for a single cell. */
#ifndef OTR_DIM2_TRIANGULATION_STARS_H
#define OTR_DIM2_TRIANGULATION_STARS_H

#include "base/simd.h"
#include "dim2/triangulation/triangulation.h"

#include <string.h>

enum { OTR_MAX_STEPS = 12 };

typedef struct otr_rings {
    int32_t n_sites; /* further lanes repeat the first */
    int32_t site[OTR_LANES];
    int32_t n_steps; /* the largest degree */
    int32_t degree[OTR_LANES];
    /* Not 0 for a site with more edges than fit, or with one to a side. Its lane holds nonsense,
     * but no index out of range. */
    int32_t unusual[OTR_LANES];
    /* From the anchor on. A ring that is shorter than the others starts over. */
    int32_t edge[OTR_MAX_STEPS][OTR_LANES];
    int32_t head[OTR_MAX_STEPS][OTR_LANES];
} otr_rings;

/* Takes the next sites that are shown, from *next up to `end`. False if there are none. */
static inline bool otr_rings_take(otr_rings *rings, const otr_triangulation *mesh, int32_t *next,
                                  int32_t end)
{
    int32_t n_sites = 0, site = *next;
    for (; site < end && n_sites < OTR_LANES; site++) {
        rings->site[n_sites] = site;
        n_sites += mesh->anchor[site] >= 0;
    }
    *next = site;
    for (int32_t ahead = 0; ahead < OTR_LANES; ahead++) {
        otr_prefetch_near(mesh, site + ahead);
    }
    rings->n_sites = n_sites;
    for (int32_t lane = n_sites; lane < OTR_LANES; lane++) {
        rings->site[lane] = rings->site[0];
    }
    return n_sites > 0;
}

/* Follows the rings of the sites taken. */
static inline void otr_rings_follow(otr_rings *restrict rings, const otr_triangulation *mesh)
{
    const int32_t *words = (const int32_t *)mesh->triangle;
    int32_t edge[OTR_LANES], open[OTR_LANES], step = 0;
    OTR_EACH_LANE (lane) {
        edge[lane] = mesh->anchor[rings->site[lane]];
        open[lane] = 1;
        rings->degree[lane] = rings->unusual[lane] = 0;
    }
    for (int32_t any_open = 1; any_open && step < OTR_MAX_STEPS; step++) {
        uint32_t head_at[OTR_LANES], turn_at[OTR_LANES];
        OTR_EACH_LANE (lane) {
            uint32_t base = 6 * (uint32_t)(edge[lane] >> 2), k = edge[lane] & 3;
            rings->edge[step][lane] = edge[lane];
            head_at[lane] = base + (k == 2 ? 0 : k + 1);
            turn_at[lane] = base + (k == 0 ? 5 : k + 2);
        }
        OTR_EACH_LANE (lane) {
            int32_t head = words[head_at[lane]];
            edge[lane] = words[turn_at[lane]];
            rings->head[step][lane] = head < 0 ? 0 : head;
            rings->unusual[lane] |= head < 0;
            rings->degree[lane] += open[lane];
            open[lane] &= edge[lane] != rings->edge[0][lane];
        }
        any_open = 0;
        for (int lane = 0; lane < OTR_LANES; lane++) {
            any_open |= open[lane];
        }
    }
    OTR_EACH_LANE (lane) {
        rings->unusual[lane] |= open[lane];
    }
    rings->n_steps = step;
}

#endif
