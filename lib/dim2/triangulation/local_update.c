#include "dim2/triangulation/local_update.h"

/* Ranges end on multiples of STRETCH. With fewer pending sites a thread costs more than it saves.
 */
enum { STRETCH = 256, PENDING_PER_THREAD = 4 * STRETCH };

static int32_t count_pending(const otr_triangulation *tri, int32_t begin, int32_t end)
{
    int32_t count = 0;
    for (int32_t site = begin; site < end; site++) {
        count += tri->pending[site];
    }
    return count;
}

int32_t otr_divide_pending(const otr_triangulation *tri, int32_t threads, otr_ranges *ranges)
{
    int32_t n = tri->sites->n, n_pending = count_pending(tri, 0, n);
    int32_t worthwhile = n_pending / PENDING_PER_THREAD + (n_pending < PENDING_PER_THREAD);
    ranges->count = threads < worthwhile ? threads : worthwhile;
    ranges->at[0].begin = 0;
    int32_t site = 0, passed = 0;
    for (int32_t index = 1; index < ranges->count; index++) {
        for (; passed < (int64_t)n_pending * index / ranges->count; site += STRETCH) {
            passed += count_pending(tri, site, site + STRETCH);
        }
        ranges->at[index - 1].end = ranges->at[index].begin = site;
    }
    ranges->at[ranges->count - 1].end = n;
    return n_pending;
}
