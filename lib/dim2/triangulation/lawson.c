/* An edge that is not regular is flipped. If it cannot be, one of its ends lies within the triangle
 * of the three other vertices, and loses to them everywhere: that site is removed. Flips only lower
 * the lifted surface and sites only go, so the repair never gets stuck. */
#include "dim2/triangulation/lawson.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "dim2/triangulation/flip.h"
#include "dim2/triangulation/inspection.h"
#include "dim2/triangulation/power_test.h"
#include "dim2/triangulation/ranges.h"

#include <stdatomic.h>

/* A new triangulation costs about as much as this many flips a site. */
enum { FLIPS_PER_SITE = 1, SITES_PER_HEAD_START = 32 };

typedef struct mender {
    otr_triangulation *mesh;
    otr_range range;
    int32_t *suspects; /* edges; one that has since been replaced does no harm */
    size_t n_suspects, capacity;
    int64_t budget; /* of flips */
    otr_repair_outcome outcome;
} mender;

static inline void suspect(mender *work, int32_t edge)
{
    if (OTR_RESERVE(work->suspects, work->capacity, work->n_suspects + 1)) {
        work->suspects[work->n_suspects++] = edge;
    } else {
        work->outcome = OTR_REPAIR_OUT_OF_MEMORY;
    }
}

static inline void spend(mender *work, int32_t flips)
{
    work->budget -= flips;
    if (work->budget < 0 && work->outcome == OTR_REPAIRED) {
        work->outcome = OTR_REPAIR_TOO_COSTLY;
    }
}

static void flip(mender *work, int32_t edge)
{
    int32_t first = edge & ~3, second = otr_twin(work->mesh->triangle, edge) & ~3;
    otr_flip(work->mesh, edge);
    suspect(work, first);
    suspect(work, first + 1);
    suspect(work, second);
    suspect(work, second + 1);
}

/* The number of a site's edges, or 0 if one leads out of the range. That may be asked once for each
 * edge, so it is paid for. */
static int32_t owned_degree(mender *work, int32_t first)
{
    int32_t degree = 0, edge = first;
    do {
        if (otr_is_foreign(work->range, otr_head(work->mesh->triangle, edge))) {
            spend(work, degree);
            return 0;
        }
        degree++;
        edge = otr_turn_left(work->mesh->triangle, edge);
    } while (edge != first);
    return degree;
}

/* Flips a site's edges away until three are left. One can always go: with four, though, perhaps
 * only by leaving the site on the new edge, in a flat triangle that the merge removes. */
static bool remove_site(mender *work, int32_t site)
{
    otr_triangulation *mesh = work->mesh;
    int32_t edge = mesh->anchor[site], degree = owned_degree(work, edge);
    while (degree > 3 && work->outcome == OTR_REPAIRED) {
        int32_t left = otr_apex(mesh->triangle, edge);
        int32_t right = otr_apex(mesh->triangle, otr_twin(mesh->triangle, edge));
        if (otr_vertex_orientation(mesh, right, otr_head(mesh->triangle, edge), left) > 0 &&
            otr_vertex_orientation(mesh, site, right, left) >= (degree > 4)) {
            flip(work, edge);
            edge = mesh->anchor[site];
            degree--;
        } else {
            edge = otr_turn_left(mesh->triangle, edge);
        }
        spend(work, 1);
    }
    if (degree == 3) {
        otr_merge(mesh, edge);
        mesh->pending[site] = false;
        for (int k = 0; k < 3; k++) {
            suspect(work, (edge & ~3) + k);
        }
    }
    return degree > 0;
}

/* The edge leaves a site of the range. False if mending it would reach beyond. */
static bool mend_edge(mender *work, int32_t edge)
{
    const otr_triangle *triangle = work->mesh->triangle;
    otr_view view = otr_view_from(work->mesh, otr_tail(triangle, edge));
    otr_seen right = otr_see(&view, otr_apex(triangle, otr_twin(triangle, edge)));
    otr_seen head = otr_see(&view, otr_head(triangle, edge));
    otr_seen left = otr_see(&view, otr_apex(triangle, edge));
    if (otr_wins(&view, right, head, left)) {
        return true;
    }
    if (otr_is_foreign(work->range, right.vertex) || otr_is_foreign(work->range, head.vertex) ||
        otr_is_foreign(work->range, left.vertex)) {
        return false;
    }
    if (!otr_is_right_of(&view, left, right)) {
        return remove_site(work, view.site);
    }
    if (otr_vertex_orientation(work->mesh, right.vertex, head.vertex, left.vertex) <= 0) {
        return remove_site(work, head.vertex);
    }
    flip(work, edge);
    spend(work, 1);
    return true;
}

static void mend_suspects(mender *work)
{
    otr_triangulation *mesh = work->mesh;
    while (work->n_suspects > 0 && work->outcome == OTR_REPAIRED) {
        int32_t edge = work->suspects[--work->n_suspects];
        if (mesh->state[edge >> 2] != OTR_LIVE) {
            continue;
        }
        edge = otr_tail(mesh->triangle, edge) >= 0 ? edge : otr_twin(mesh->triangle, edge);
        if (edge != OTR_NO_EDGE && !mend_edge(work, edge)) {
            mesh->pending[otr_tail(mesh->triangle, edge)] = true;
        }
    }
}

static void suspect_ring(mender *work, int32_t site)
{
    int32_t first = work->mesh->anchor[site], edge = first;
    do {
        suspect(work, edge);
        edge = otr_turn_left(work->mesh->triangle, edge);
    } while (edge != first);
}

/* An edge between two sites of the range is left to the earlier one. */
static void suspect_doubts(mender *work, const otr_rings *rings, int lane, uint32_t doubts)
{
    for (; doubts != 0; doubts &= doubts - 1) {
        int step = __builtin_ctz(doubts);
        if (!otr_owns((otr_range){work->range.begin, rings->site[lane]}, rings->head[step][lane])) {
            suspect(work, rings->edge[step][lane]);
        }
    }
}

static otr_repair_outcome mend_range(otr_triangulation *mesh, otr_range range, int64_t head_start)
{
    mender work = {mesh, range, .budget = head_start};
    memset(mesh->pending + range.begin, false, (size_t)(range.end - range.begin));
    otr_rings rings;
    for (int32_t next = range.begin;
         work.outcome == OTR_REPAIRED && otr_rings_take(&rings, mesh, &next, range.end);) {
        uint32_t doubts[OTR_LANES];
        otr_inspect_rings(mesh, &rings, doubts);
        for (int lane = 0; lane < rings.n_sites; lane++) {
            if (rings.unusual[lane]) {
                suspect_ring(&work, rings.site[lane]);
            } else {
                suspect_doubts(&work, &rings, lane, doubts[lane]);
            }
        }
        work.budget += rings.n_sites * FLIPS_PER_SITE;
        mend_suspects(&work);
    }
    free(work.suspects);
    return work.outcome;
}

/* Mends what reached from one range into another. */
static otr_repair_outcome mend_seams(otr_triangulation *mesh, int64_t budget)
{
    mender work = {mesh, {0, mesh->sites->n}, .budget = budget};
    const uint8_t *pending = mesh->pending;
    while (work.outcome == OTR_REPAIRED &&
           (pending = memchr(pending, true, (size_t)(mesh->pending + work.range.end - pending)))) {
        int32_t site = (int32_t)(pending - mesh->pending);
        mesh->pending[site] = false;
        suspect_ring(&work, site);
        mend_suspects(&work);
    }
    free(work.suspects);
    return work.outcome;
}

typedef struct repair_task {
    otr_triangulation *mesh;
    otr_ranges ranges;
    int64_t head_start;
    atomic_int outcome; /* those of all ranges, or-ed */
} repair_task;

static void mend_block(void *context, otr_block block)
{
    repair_task *task = context;
    task->outcome |= (int)mend_range(task->mesh, otr_range_at(&task->ranges, block.index),
                                     task->head_start / task->ranges.count);
}

otr_repair_outcome otr_repair(otr_triangulation *mesh, int32_t threads)
{
    repair_task task = {.mesh = mesh, .outcome = OTR_REPAIRED};
    int32_t n_shown = otr_divide_pending(mesh, threads, &task.ranges);
    task.head_start = n_shown / SITES_PER_HEAD_START + 64;
    otr_for_blocks(threads, task.ranges.count, 1, mend_block, &task);
    if (task.outcome != OTR_REPAIRED) {
        return task.outcome & OTR_REPAIR_OUT_OF_MEMORY ? OTR_REPAIR_OUT_OF_MEMORY
                                                       : OTR_REPAIR_TOO_COSTLY;
    }
    return mend_seams(mesh, n_shown);
}
