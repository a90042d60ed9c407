/* The stars (the incident edges) of several sites at once, one site to a lane.
 *
 * Going round one site is a chain of loads that ends in a mispredicted branch. In step, the chains
 * overlap and the arithmetic fills vectors. Kernels on stars handle the common case, and leave any
 * other lane to the code for a single cell. */
#ifndef OTR_DIM2_TRIANGULATION_STARS_H
#define OTR_DIM2_TRIANGULATION_STARS_H

#include "base/simd.h"
#include "dim2/triangulation/triangulation.h"

#include <string.h>

enum { OTR_MAX_STEPS = 12 }; /* one random site in 10,000 has more neighbours */

typedef struct otr_stars {
    int32_t n_sites; /* further lanes repeat the first */
    int32_t site[OTR_LANES];
    int32_t n_steps; /* the largest degree */
    int32_t degree[OTR_LANES];
    /* Not 0 for a site with more edges than fit, or with one to a side. Its lane holds nonsense,
     * but no index out of range. */
    int32_t fallback[OTR_LANES];
    /* From the incident edge on. A star that is shorter than the others starts over. */
    int32_t edge[OTR_MAX_STEPS][OTR_LANES];
    int32_t head[OTR_MAX_STEPS][OTR_LANES];
} otr_stars;

/* Takes the next visible sites, from *next up to `end`. False if there are none. */
static inline bool otr_stars_take(otr_stars *stars, const otr_triangulation *tri, int32_t *next,
                                  int32_t end)
{
    int32_t n_sites = 0, site = *next;
    for (; site < end && n_sites < OTR_LANES; site++) {
        stars->site[n_sites] = site;
        n_sites += tri->incident[site] >= 0;
    }
    *next = site;
    for (int32_t ahead = 0; ahead < OTR_LANES; ahead++) {
        otr_prefetch_near(tri, site + ahead);
    }
    stars->n_sites = n_sites;
    for (int32_t lane = n_sites; lane < OTR_LANES; lane++) {
        stars->site[lane] = stars->site[0];
    }
    return n_sites > 0;
}

/* Follows the stars of the sites taken. */
static inline void otr_stars_follow(otr_stars *restrict stars, const otr_triangulation *tri)
{
    const int32_t *words = (const int32_t *)tri->triangle;
    int32_t edge[OTR_LANES], open[OTR_LANES], step = 0;
    OTR_EACH_LANE (lane) {
        edge[lane] = tri->incident[stars->site[lane]];
        open[lane] = 1;
        stars->degree[lane] = stars->fallback[lane] = 0;
    }
    for (int32_t any_open = 1; any_open && step < OTR_MAX_STEPS; step++) {
        uint32_t head_at[OTR_LANES], turn_at[OTR_LANES];
        OTR_EACH_LANE (lane) {
            uint32_t base = 6 * (uint32_t)otr_triangle_of(edge[lane]), k = otr_k_of(edge[lane]);
            stars->edge[step][lane] = edge[lane];
            head_at[lane] = base + (k == 2 ? 0 : k + 1);
            turn_at[lane] = base + (k == 0 ? 5 : k + 2);
        }
        OTR_EACH_LANE (lane) {
            int32_t head = words[head_at[lane]];
            edge[lane] = words[turn_at[lane]];
            stars->head[step][lane] = head < 0 ? 0 : head;
            stars->fallback[lane] |= head < 0;
            stars->degree[lane] += open[lane];
            open[lane] &= edge[lane] != stars->edge[0][lane];
        }
        any_open = 0;
        for (int lane = 0; lane < OTR_LANES; lane++) {
            any_open |= open[lane];
        }
    }
    OTR_EACH_LANE (lane) {
        stars->fallback[lane] |= open[lane];
    }
    stars->n_steps = step;
}

typedef struct otr_lane_points {
    double x[OTR_LANES], y[OTR_LANES];
} otr_lane_points;

typedef struct otr_lane_sites {
    otr_lane_points at;
    double weight[OTR_LANES];
} otr_lane_sites;

static inline otr_point otr_lane(const otr_lane_points *points, int lane)
{
    return (otr_point){points->x[lane], points->y[lane]};
}

static inline void otr_put_lane(otr_lane_points *points, int lane, otr_point point)
{
    points->x[lane] = point.x;
    points->y[lane] = point.y;
}

static inline otr_site otr_lane_site(const otr_lane_sites *sites, int lane)
{
    return (otr_site){otr_lane(&sites->at, lane), sites->weight[lane]};
}

static inline void otr_load_sites(otr_lane_sites *sites, const otr_site *all,
                                  const int32_t index[OTR_LANES])
{
    for (int lane = 0; lane < OTR_LANES; lane++) {
        otr_put_lane(&sites->at, lane, all[index[lane]].at);
        sites->weight[lane] = all[index[lane]].weight;
    }
}

#endif
