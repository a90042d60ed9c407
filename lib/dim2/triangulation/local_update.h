/* What insertion and repair share: the ownership of sites, and the smallest changes.
 *
 * Threads change one triangulation without locks. Each owns a range of sites, only replaces
 * triangles whose sites are all its own, and only crosses edges that have one of them. It thus
 * never reads what another writes. What it cannot do stays pending, for one thread that owns all.
 */
#ifndef OTR_DIM2_TRIANGULATION_LOCAL_UPDATE_H
#define OTR_DIM2_TRIANGULATION_LOCAL_UPDATE_H

#include "base/limits.h"
#include "dim2/triangulation/triangulation.h"

typedef struct otr_range {
    int32_t begin, end;
} otr_range;

typedef struct otr_ranges {
    int32_t count;
    otr_range at[OTR_MAX_THREADS];
} otr_ranges;

/* One range for each thread, with about as many pending sites each. Returns their total. */
int32_t otr_divide_pending(const otr_triangulation *tri, int32_t threads, otr_ranges *ranges);

static inline bool otr_owns(otr_range range, int32_t vertex)
{
    return (uint32_t)vertex - (uint32_t)range.begin < (uint32_t)(range.end - range.begin);
}

/* Sides belong to nobody. */
static inline bool otr_is_foreign(otr_range range, int32_t vertex)
{
    return vertex >= 0 && !otr_owns(range, vertex);
}

/* Tells the edge beyond, if there is one, who its twin is. */
static inline void otr_set_twin(otr_triangle *triangle, int32_t beyond, int32_t twin)
{
    if (beyond != OTR_NO_EDGE) {
        triangle[otr_triangle_of(beyond)].twin[otr_k_of(beyond)] = twin;
    }
}

static inline void otr_set_incident(otr_triangulation *tri, int32_t vertex, int32_t edge)
{
    if (vertex >= 0) {
        tri->incident[vertex] = edge;
    }
}

static inline void otr_hide_site(otr_triangulation *tri, int32_t site, int32_t first_spare,
                                 int32_t second_spare)
{
    tri->incident[site] = ~first_spare;
    tri->triangle[first_spare].twin[0] = second_spare;
    tri->state[first_spare] = tri->state[second_spare] = OTR_SPARE;
}

static inline void otr_take_spares(const otr_triangulation *tri, int32_t site, int32_t spares[2])
{
    bool fresh = tri->incident[site] == OTR_NEVER_VISIBLE;
    spares[0] = fresh ? 2 * site : ~tri->incident[site];
    spares[1] = fresh ? 2 * site + 1 : tri->triangle[spares[0]].twin[0];
}

#endif
