#include "dim2/triangulation/brio.h"

#include "base/parallel.h"
#include "dim2/triangulation/bowyer_watson.h"
#include "dim2/triangulation/walk.h"

#include <stdatomic.h>

/* Each round has 8 times the sites of the last. It follows the Hilbert curve, which keeps walks
 * short, and is a stratified sample, which keeps cavities small. Fewer sites than SITES_PER_THREAD
 * are not worth a thread. */
enum { ROUND_BITS = 3, SITES_PER_THREAD = 512 };

/* The one site that stands for the 2^bits sites of a block. It also stands for its own part of the
 * block in each later round. */
static inline int32_t sample_of(int32_t block, int bits)
{
    uint32_t index = (uint32_t)block;
    for (; bits > 0; bits -= ROUND_BITS) {
        uint32_t hash = (index + (uint32_t)bits) * 0x9e3779b1U;
        hash = (hash ^ hash >> 15) * 0x85ebca6bU;
        index = index << ROUND_BITS | hash >> (32 - ROUND_BITS);
    }
    return (int32_t)index;
}

static bool insert_range(otr_triangulation *tri, otr_range range, int bits)
{
    int32_t start = otr_first_incident(tri, range);
    if (start < 0) {
        return true;
    }
    otr_cavity cavity = {0};
    otr_insertion outcome = OTR_SETTLED;
    int32_t last_block = (range.end - 1) >> bits;
    for (int32_t block = range.begin >> bits; block <= last_block && outcome != OTR_OUT_OF_MEMORY;
         block++) {
        int32_t site = sample_of(block, bits);
        if (!otr_owns(range, site)) {
            continue;
        }
        if (tri->pending[site]) {
            otr_prefetch_near(tri, site);
            outcome = otr_insert_site(tri, &cavity, range, site, &start);
            tri->pending[site] = outcome != OTR_SETTLED;
        } else if (tri->incident[site] >= 0) {
            start = tri->incident[site];
        }
    }
    otr_cavity_release(&cavity);
    return outcome != OTR_OUT_OF_MEMORY;
}

typedef struct insertion_round {
    otr_triangulation *tri;
    const otr_ranges *ranges;
    int bits;
    atomic_bool failed;
} insertion_round;

static void insert_block(void *context, otr_block block)
{
    insertion_round *task = context;
    if (!insert_range(task->tri, task->ranges->at[block.index], task->bits)) {
        task->failed = true;
    }
}

bool otr_insert_pending(otr_triangulation *tri, int32_t threads)
{
    otr_ranges ranges;
    int32_t n = tri->sites->n, n_pending = otr_divide_pending(tri, threads, &ranges);
    int top = 0;
    while (n >> (top + ROUND_BITS) > 0) {
        top += ROUND_BITS;
    }
    for (int bits = top; bits >= 0 && n_pending > 0; bits -= ROUND_BITS) {
        insertion_round task = {tri, &ranges, bits, false};
        if (ranges.count > 1 && n_pending >> bits >= ranges.count * SITES_PER_THREAD) {
            otr_for_blocks(threads, ranges.count, 1, insert_block, &task);
        }
        if (task.failed || !insert_range(tri, (otr_range){0, n}, bits)) {
            return false;
        }
    }
    return true;
}

typedef struct screening {
    otr_triangulation *tri;
    int32_t any_edge;
} screening;

static void screen_block(void *context, otr_block block)
{
    const screening *task = context;
    otr_triangulation *tri = task->tri;
    otr_range all = {0, tri->sites->n};
    otr_location at;
    at.edge = task->any_edge;
    for (int32_t site = block.begin; site < block.end; site++) {
        if (tri->incident[site] >= 0) {
            at.edge = tri->incident[site];
        } else {
            otr_query query = otr_query_of(tri, site);
            tri->pending[site] =
                otr_walk(&query, all, &at) && otr_in_conflict(&query, at.a, at.b, at.c);
        }
    }
}

void otr_screen_hidden(otr_triangulation *tri, int32_t threads)
{
    /* Few blocks, since each may start with a walk across the whole triangulation. */
    int32_t n = tri->sites->n;
    screening task = {tri, otr_first_incident(tri, (otr_range){0, n})};
    otr_for_blocks(threads, n, n / (16 * threads) + 4 * SITES_PER_THREAD, screen_block, &task);
}
