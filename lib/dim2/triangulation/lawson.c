/* Lawson's flips, for regular triangulations (Edelsbrunner and Shah, Algorithmica 15, 1996). If an
 * edge that is not regular cannot be flipped, one of its ends lies within the triangle of the three
 * other vertices, and is redundant: that site is removed. Flips only lower
 * the lifted surface and sites only go, so the repair never gets stuck. */
#include "dim2/triangulation/lawson.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "dim2/triangulation/local_update.h"
#include "dim2/triangulation/power_test.h"
#include "dim2/triangulation/stars.h"

#include <stdatomic.h>

/* A new triangulation costs about one flip a site. The budget grows as sites are passed, so that a
 * hopeless repair ends early, and starts at a share of the whole, so that one bad spot does not. */
enum { FLIPS_PER_SITE = 1, SITES_PER_FIRST_FLIP = 32 };

/* Makes triangle t of the vertices a, b, c, with the given edges beyond its own three. */
static inline void place_triangle(otr_triangulation *tri, int32_t t, otr_triangle triangle)
{
    tri->triangle[t] = triangle;
    for (int k = 0; k < 3; k++) {
        otr_set_twin(tri->triangle, triangle.twin[k], otr_edge(t, k));
        otr_set_incident(tri, triangle.vertex[k], otr_edge(t, k));
    }
}

/* Replaces an edge by the other diagonal of its two triangles, in each of which it is edge 2. */
static inline void flip_2_2(otr_triangulation *tri, int32_t edge)
{
    const otr_triangle *old = tri->triangle;
    int32_t twin = otr_twin(old, edge);
    int32_t left = otr_apex(old, edge), right = otr_apex(old, twin);
    otr_triangle at_tail = {
        {left, otr_tail(old, edge), right},
        {otr_twin(old, otr_previous_edge(edge)), otr_twin(old, otr_next_edge(twin)), OTR_NO_EDGE}};
    otr_triangle at_head = {{right, otr_head(old, edge), left},
                            {otr_twin(old, otr_previous_edge(twin)),
                             otr_twin(old, otr_next_edge(edge)),
                             otr_edge(otr_triangle_of(edge), 2)}};
    place_triangle(tri, otr_triangle_of(edge), at_tail);
    place_triangle(tri, otr_triangle_of(twin), at_head);
}

/* Hides the site that the edge leaves, which has three edges. Their triangles become that of this
 * edge. */
static inline void flip_3_1(otr_triangulation *tri, int32_t edge)
{
    const otr_triangle *old = tri->triangle;
    int32_t spoke[3] = {edge, otr_turn_left(old, edge), otr_next_edge(otr_twin(old, edge))};
    otr_triangle merged;
    for (int k = 0; k < 3; k++) {
        merged.vertex[k] = otr_head(old, spoke[k]);
        merged.twin[k] = otr_twin(old, otr_next_edge(spoke[k]));
    }
    otr_hide_site(tri, otr_tail(old, edge), otr_triangle_of(spoke[1]), otr_triangle_of(spoke[2]));
    place_triangle(tri, otr_triangle_of(edge), merged);
}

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

    uint32_t found[OTR_LANES] = {0};
    for (int32_t step = 0; step < n_steps; step++) {
        OTR_EACH_LANE (lane) {
            otr_estimate determinant = otr_quick_determinant(lifted_in(&rows[step], lane),
                                                             lifted_in(&rows[step + 1], lane),
                                                             lifted_in(&rows[step + 2], lane));
            found[lane] |= determinant.value > determinant.error ? 0 : 1U << step;
        }
    }
    for (int lane = 0; lane < OTR_LANES; lane++) {
        uncertain[lane] = found[lane] & ((1U << stars->degree[lane]) - 1);
    }
}

OTR_WIDE static void inspect_wide(const otr_triangulation *tri, otr_stars *stars,
                                  uint32_t uncertain[OTR_LANES])
{
    inspect(tri, stars, uncertain);
}

typedef struct flipper {
    otr_triangulation *tri;
    otr_range range;
    int32_t *stack; /* edges; one that has since been replaced does no harm */
    size_t n_stacked, capacity;
    int64_t budget; /* of flips */
    otr_repair_outcome outcome;
} flipper;

static inline void push_edge(flipper *work, int32_t edge)
{
    if (OTR_RESERVE(work->stack, work->capacity, work->n_stacked + 1)) {
        work->stack[work->n_stacked++] = edge;
    } else {
        work->outcome = OTR_REPAIR_OUT_OF_MEMORY;
    }
}

static inline void spend(flipper *work, int32_t flips)
{
    work->budget -= flips;
    if (work->budget < 0 && work->outcome == OTR_REPAIRED) {
        work->outcome = OTR_REPAIR_TOO_COSTLY;
    }
}

static void flip(flipper *work, int32_t edge)
{
    int32_t first = otr_edge(otr_triangle_of(edge), 0),
            second = otr_edge(otr_triangle_of(otr_twin(work->tri->triangle, edge)), 0);
    flip_2_2(work->tri, edge);
    push_edge(work, first);
    push_edge(work, first + 1);
    push_edge(work, second);
    push_edge(work, second + 1);
}

/* The number of a site's edges, or 0 if one leads out of the range. That may be asked once for each
 * edge, so it is paid for. */
static int32_t owned_degree(flipper *work, int32_t first)
{
    int32_t degree = 0, edge = first;
    do {
        if (otr_is_foreign(work->range, otr_head(work->tri->triangle, edge))) {
            spend(work, degree);
            return 0;
        }
        degree++;
        edge = otr_turn_left(work->tri->triangle, edge);
    } while (edge != first);
    return degree;
}

/* Flips a site's edges away until three are left. One can always go: with four, though, perhaps
 * only by leaving the site on the new edge, in a flat triangle that the 3-1 flip removes. */
static bool remove_site(flipper *work, int32_t site)
{
    otr_triangulation *tri = work->tri;
    int32_t edge = tri->incident[site], degree = owned_degree(work, edge);
    while (degree > 3 && work->outcome == OTR_REPAIRED) {
        int32_t left = otr_apex(tri->triangle, edge);
        int32_t right = otr_apex(tri->triangle, otr_twin(tri->triangle, edge));
        if (otr_vertex_orientation(tri, right, otr_head(tri->triangle, edge), left) > 0 &&
            otr_vertex_orientation(tri, site, right, left) >= (degree > 4)) {
            flip(work, edge);
            edge = tri->incident[site];
            degree--;
        } else {
            edge = otr_turn_left(tri->triangle, edge);
        }
        spend(work, 1);
    }
    if (degree == 3) {
        flip_3_1(tri, edge);
        tri->pending[site] = false;
        for (int k = 0; k < 3; k++) {
            push_edge(work, otr_edge(otr_triangle_of(edge), k));
        }
    }
    return degree > 0;
}

/* The edge leaves a site of the range. False if restoring it would reach beyond. */
static bool restore_edge(flipper *work, int32_t edge)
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
        return remove_site(work, query.site);
    }
    if (otr_vertex_orientation(work->tri, right.vertex, head.vertex, left.vertex) <= 0) {
        return remove_site(work, head.vertex);
    }
    flip(work, edge);
    spend(work, 1);
    return true;
}

static void restore_stacked(flipper *work)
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

static void push_star(flipper *work, int32_t site)
{
    int32_t first = work->tri->incident[site], edge = first;
    do {
        push_edge(work, edge);
        edge = otr_turn_left(work->tri->triangle, edge);
    } while (edge != first);
}

/* An edge between two sites of the range is left to the earlier one. */
static void push_uncertain(flipper *work, const otr_stars *stars, int lane, uint32_t uncertain)
{
    for (; uncertain != 0; uncertain &= uncertain - 1) {
        int step = __builtin_ctz(uncertain);
        if (!otr_owns((otr_range){work->range.begin, stars->site[lane]}, stars->head[step][lane])) {
            push_edge(work, stars->edge[step][lane]);
        }
    }
}

static otr_repair_outcome restore_range(otr_triangulation *tri, otr_range range,
                                        int64_t first_budget)
{
    flipper work = {tri, range, .budget = first_budget};
    memset(tri->pending + range.begin, false, (size_t)(range.end - range.begin));
    otr_stars stars;
    for (int32_t next = range.begin;
         work.outcome == OTR_REPAIRED && otr_stars_take(&stars, tri, &next, range.end);) {
        uint32_t uncertain[OTR_LANES];
        (tri->wide ? inspect_wide : inspect)(tri, &stars, uncertain);
        for (int lane = 0; lane < stars.n_sites; lane++) {
            if (stars.fallback[lane]) {
                push_star(&work, stars.site[lane]);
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
    flipper work = {tri, {0, tri->sites->n}, .budget = budget};
    const uint8_t *pending = tri->pending;
    while (work.outcome == OTR_REPAIRED &&
           (pending = memchr(pending, true, (size_t)(tri->pending + work.range.end - pending)))) {
        int32_t site = (int32_t)(pending - tri->pending);
        tri->pending[site] = false;
        push_star(&work, site);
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
