#include "dim2/triangulation/ranges.h"

enum { STRETCH = 256, PENDING_PER_THREAD = 4 * STRETCH };

static int32_t count_pending(const otr_triangulation *mesh, int32_t begin, int32_t end)
{
    int32_t count = 0;
    for (int32_t site = begin; site < end; site++) {
        count += mesh->pending[site];
    }
    return count;
}

int32_t otr_divide_pending(const otr_triangulation *mesh, int32_t threads, otr_ranges *ranges)
{
    int32_t n = mesh->sites->n, n_pending = count_pending(mesh, 0, n);
    int32_t worthwhile = n_pending / PENDING_PER_THREAD + (n_pending < PENDING_PER_THREAD);
    ranges->count = threads < worthwhile ? threads : worthwhile;
    ranges->cut[0] = 0;
    int32_t site = 0, passed = 0;
    for (int32_t index = 1; index < ranges->count; index++) {
        for (; passed < (int64_t)n_pending * index / ranges->count; site += STRETCH) {
            passed += count_pending(mesh, site, site + STRETCH);
        }
        ranges->cut[index] = site;
    }
    ranges->cut[ranges->count] = n;
    return n_pending;
}
