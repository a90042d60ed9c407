/* Lawson's flips, for regular triangulations (Edelsbrunner and Shah, Algorithmica 15, 1996). If an
 * edge that is not regular cannot be flipped, one of its ends lies within the triangle of the three
 * other vertices, and is redundant: that site is removed. Flips only lower
 * the lifted surface and sites only go, so the repair never gets stuck. */
#include "dim2/triangulation/lawson.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "dim2/triangulation/stars.h"

#include <stdatomic.h>

/* A new triangulation costs about one flip a site. The budget grows as sites are passed, so that a
 * hopeless repair ends early, and starts at a share of the whole, so that one bad spot does not. */
enum { FLIPS_PER_SITE = 1, SITES_PER_FIRST_FLIP = 32 };

typedef struct lane_rows {
    otr_lane_points normal;
    double height[OTR_LANES], size[OTR_LANES], square[OTR_LANES];
} lane_rows;

static inline otr_lifted lifted_in(const lane_rows *rows, int lane)
{
    return (otr_lifted){{otr_lane(&rows->normal, lane), rows->height[lane], rows->size[lane]},
                        rows->square[lane],
                        0};
}

static inline void lift_lanes(const otr_sites *sites, const otr_lane_sites *own,
                              const int32_t neighbour[OTR_LANES], lane_rows *rows)
{
    const double lift = sites->lift;
    otr_lane_sites neighbours;
    otr_load_sites(&neighbours, sites->site, neighbour);
    OTR_EACH_LANE (lane) {
        otr_row row =
            otr_row_of_site(otr_lane_site(own, lane), otr_lane_site(&neighbours, lane), lift);
        otr_put_lane(&rows->normal, lane, row.normal);
        rows->height[lane] = row.height;
        rows->size[lane] = row.size;
        rows->square[lane] = otr_dot(row.normal, row.normal);
    }
}

/* Sets bit k of a lane unless the edge of its step k is certainly regular. */
static inline void inspect(const otr_triangulation *tri, otr_stars *stars,
                           uint32_t uncertain[OTR_LANES])
{
    otr_stars_follow(stars, tri);
    otr_lane_sites own;
    otr_load_sites(&own, tri->sites->site, stars->site);

    /* Those of the steps, between the ones before the first and after the last. */
    lane_rows rows[OTR_MAX_STEPS + 2];
    int32_t n_steps = stars->n_steps, before[OTR_LANES], after[OTR_LANES];
    for (int lane = 0; lane < OTR_LANES; lane++) {
        before[lane] = stars->head[stars->degree[lane] - 1][lane];
        after[lane] = stars->head[n_steps - stars->degree[lane]][lane];
    }
    lift_lanes(tri->sites, &own, before, &rows[0]);
    for (int32_t step = 0; step < n_steps; step++) {
        lift_lanes(tri->sites, &own, stars->head[step], &rows[step + 1]);
    }
    lift_lanes(tri->sites, &own, after, &rows[n_steps + 1]);

    /* As wide as a double, and set without a branch, so that the loop is vectorised. */
    uint64_t found[OTR_LANES] = {0};
    for (int32_t step = 0; step < n_steps; step++) {
        OTR_EACH_LANE (lane) {
            otr_estimate determinant = otr_quick_determinant(lifted_in(&rows[step], lane),
                                                             lifted_in(&rows[step + 1], lane),
                                                             lifted_in(&rows[step + 2], lane));
            found[lane] |= (uint64_t) !(determinant.value > determinant.error) << step;
        }
    }
    for (int lane = 0; lane < OTR_LANES; lane++) {
        uncertain[lane] = (uint32_t)found[lane] & ((1U << stars->degree[lane]) - 1);
    }
}

OTR_WIDE static void inspect_wide(const otr_triangulation *tri, otr_stars *stars,
                                  uint32_t uncertain[OTR_LANES])
{
    inspect(tri, stars, uncertain);
}

/* The edge leaves a site of the range. False if restoring it would reach beyond. */
static bool restore_edge(otr_flipper *work, int32_t edge)
{
    const otr_triangle *triangle = work->tri->triangle;
    otr_query query = otr_query_of(work->tri, otr_tail(triangle, edge));
    otr_lifted right = otr_lift(&query, otr_apex(triangle, otr_twin(triangle, edge)));
    otr_lifted head = otr_lift(&query, otr_head(triangle, edge));
    otr_lifted left = otr_lift(&query, otr_apex(triangle, edge));
    if (otr_in_conflict(&query, right, head, left)) {
        return true;
    }
    if (otr_is_foreign(work->range, right.vertex) || otr_is_foreign(work->range, head.vertex) ||
        otr_is_foreign(work->range, left.vertex)) {
        return false;
    }
    if (!otr_is_right_of(&query, left, right)) {
        return otr_remove_site(work, query.site);
    }
    if (otr_vertex_orientation(work->tri, right.vertex, head.vertex, left.vertex) <= 0) {
        return otr_remove_site(work, head.vertex);
    }
    otr_flip(work, edge);
    otr_spend(work, 1);
    return true;
}

static void restore_stacked(otr_flipper *work)
{
    otr_triangulation *tri = work->tri;
    while (work->n_stacked > 0 && work->outcome == OTR_REPAIRED) {
        int32_t edge = work->stack[--work->n_stacked];
        if (tri->state[otr_triangle_of(edge)] != OTR_LIVE) {
            continue;
        }
        edge = otr_tail(tri->triangle, edge) >= 0 ? edge : otr_twin(tri->triangle, edge);
        if (edge != OTR_NO_EDGE && !restore_edge(work, edge)) {
            tri->pending[otr_tail(tri->triangle, edge)] = true;
        }
    }
}

/* An edge between two sites of the range is left to the earlier one. */
static void push_uncertain(otr_flipper *work, const otr_stars *stars, int lane, uint32_t uncertain)
{
    for (; uncertain != 0; uncertain &= uncertain - 1) {
        int step = __builtin_ctz(uncertain);
        if (!otr_owns((otr_range){work->range.begin, stars->site[lane]}, stars->head[step][lane])) {
            otr_push_edge(work, stars->edge[step][lane]);
        }
    }
}

static otr_repair_outcome restore_range(otr_triangulation *tri, otr_range range,
                                        int64_t first_budget)
{
    otr_flipper work = {tri, range, .budget = first_budget};
    memset(tri->pending + range.begin, false, (size_t)(range.end - range.begin));
    otr_stars stars;
    for (int32_t next = range.begin;
         work.outcome == OTR_REPAIRED && otr_stars_take(&stars, tri, &next, range.end);) {
        uint32_t uncertain[OTR_LANES];
        (tri->wide ? inspect_wide : inspect)(tri, &stars, uncertain);
        for (int lane = 0; lane < stars.n_sites; lane++) {
            if (stars.fallback[lane]) {
                otr_push_star(&work, stars.site[lane]);
            } else {
                push_uncertain(&work, &stars, lane, uncertain[lane]);
            }
        }
        work.budget += stars.n_sites * FLIPS_PER_SITE;
        restore_stacked(&work);
    }
    free(work.stack);
    return work.outcome;
}

/* Restores what reached from one range into another. */
static otr_repair_outcome restore_seams(otr_triangulation *tri, int64_t budget)
{
    otr_flipper work = {tri, {0, tri->sites->n}, .budget = budget};
    const uint8_t *pending = tri->pending;
    while (work.outcome == OTR_REPAIRED &&
           (pending = memchr(pending, true, (size_t)(tri->pending + work.range.end - pending)))) {
        int32_t site = (int32_t)(pending - tri->pending);
        tri->pending[site] = false;
        otr_push_star(&work, site);
        restore_stacked(&work);
    }
    free(work.stack);
    return work.outcome;
}

typedef struct repair_task {
    otr_triangulation *tri;
    otr_ranges ranges;
    int64_t first_budget;
    atomic_int outcome; /* those of all ranges, or-ed */
} repair_task;

static void restore_block(void *context, otr_block block)
{
    repair_task *task = context;
    task->outcome |= (int)restore_range(task->tri, task->ranges.at[block.index],
                                        task->first_budget / task->ranges.count);
}

otr_repair_outcome otr_repair(otr_triangulation *tri, int32_t threads)
{
    repair_task task = {.tri = tri, .outcome = OTR_REPAIRED};
    int32_t n_visible = otr_divide_pending(tri, threads, &task.ranges);
    task.first_budget = n_visible / SITES_PER_FIRST_FLIP + 64;
    otr_for_blocks(threads, task.ranges.count, 1, restore_block, &task);
    if (task.outcome != OTR_REPAIRED) {
        return task.outcome & OTR_REPAIR_OUT_OF_MEMORY ? OTR_REPAIR_OUT_OF_MEMORY
                                                       : OTR_REPAIR_TOO_COSTLY;
    }
    return restore_seams(tri, n_visible);
}
