/* The transport map, by greedy descent: a point of the domain that is not in a cell has less power
 * from one of the cell's neighbours. Points are taken in Hilbert order, so that each descent starts
 * near its end. */
#include "base/error.h"
#include "base/parallel.h"
#include "dim2/planar_diagram.h"
#include "dim2/predicates/exact_row.h"
#include "dim2/triangulation/walk.h"
#include "spatial/hilbert.h"

enum {
    MIN_BLOCK = 4096,     /* fewer points do not pay a thread */
    CACHED_BLOCK = 65536, /* so many are sorted within the cache */
    N_SAMPLES = 32,       /* of the sites, from the best of which a block starts */
    MANY_EDGES = 32       /* beyond that, a cell is bisected before its edges are tried in turn */
};

typedef struct locator {
    const otr_power_diagram *cells;
    otr_point point;
    otr_cell large; /* the last cell with many edges, if it has any */
} locator;

/* 1 if the neighbour has less power at the point than the site, 0 for a tie, else -1. */
static inline int power_sign(const locator *search, int32_t site, int32_t neighbour)
{
    if (neighbour < 0) {
        return -1;
    }
    const otr_sites *sites = search->cells->sites;
    otr_row row = otr_row_of_site(sites->site[site], sites->site[neighbour], sites->lift);
    otr_point reach = otr_scaled(otr_minus(search->point, otr_row_origin(sites, site)), 2);
    double excess = otr_dot(row.normal, reach) - row.height;
    double size = fabs(row.normal.x * reach.x) + fabs(row.normal.y * reach.y) + row.size + OTR_TINY;
    if (fabs(excess) > 7 * OTR_ROUNDOFF * size) { /* 5 from the height, and 1 from the difference */
        return excess > 0 ? 1 : -1;
    }
    return otr_exact_power_sign(sites, site, neighbour, search->point);
}

/* Whether a point is left of a line, by more than the rounding of all three explains. */
static bool is_surely_left(const otr_frame *frame, otr_point from, otr_point to, otr_point point)
{
    otr_point along = otr_minus(to, from), reach = otr_minus(point, from);
    double error_bound = otr_position_error(frame);
    return otr_cross(along, reach) > error_bound * (fabs(along.x) + fabs(along.y) + fabs(reach.x) +
                                                    fabs(reach.y) + error_bound);
}

/* Bisects the fan of the large cell. Returns the edge that faces the point; OTR_NO_EDGE if the
 * point is surely inside. */
static int32_t facing_edge(const locator *search)
{
    const otr_cell_edge *edges = search->large.edges;
    const otr_frame *frame = &search->cells->domain->frame;
    otr_point point = otr_to_local(frame, search->point), apex = edges[0].start;
    int32_t low = 1, high = search->large.n_edges - 1;
    while (high - low > 1) {
        int32_t middle = low + (high - low) / 2;
        bool is_beyond =
            otr_cross(otr_minus(edges[middle].start, apex), otr_minus(point, apex)) >= 0;
        low = is_beyond ? middle : low;
        high = is_beyond ? high : middle;
    }
    bool inside = is_surely_left(frame, apex, edges[low].start, point) &&
                  is_surely_left(frame, edges[low].start, edges[high].start, point) &&
                  is_surely_left(frame, edges[high].start, apex, point);
    return inside ? OTR_NO_EDGE : edges[low].slot;
}

/* The first edge from this one on, counterclockwise, that has the given sign. There must be one. */
static int32_t next_with_sign(const locator *search, int32_t edge, int sign)
{
    const otr_triangle *triangle = search->cells->tri.triangle;
    while (power_sign(search, otr_tail(triangle, edge), otr_head(triangle, edge)) != sign) {
        edge = otr_turn_left(triangle, edge);
    }
    return edge;
}

/* The sites that tie at the point are the corners of a convex polygon, or the ends of an edge. This
 * goes round it. */
static int32_t lowest_of_tie(const locator *search, int32_t site)
{
    const otr_triangulation *tri = &search->cells->tri;
    int32_t first = next_with_sign(search, next_with_sign(search, tri->incident[site], -1), 0);
    int32_t lowest = INT32_MAX, edge = first;
    do {
        int32_t index = tri->sites->caller_index[otr_tail(tri->triangle, edge)];
        lowest = index < lowest ? index : lowest;
        edge =
            next_with_sign(search, otr_turn_left(tri->triangle, otr_twin(tri->triangle, edge)), 0);
    } while (edge != first);
    return lowest;
}

/* Returns a neighbour with less power, or else the site itself, and then notes whether one ties. */
static inline int32_t descend(locator *search, int32_t site, bool *is_tied)
{
    const otr_triangulation *tri = &search->cells->tri;
    bool is_large = search->large.n_edges > 0 && search->large.site == site;
    int32_t first = is_large ? facing_edge(search) : tri->incident[site], edge = first, degree = 0;
    *is_tied = false;
    while (first != OTR_NO_EDGE && (degree++ == 0 || edge != first)) {
        int32_t neighbour = otr_head(tri->triangle, edge);
        int sign = power_sign(search, site, neighbour);
        if (sign > 0) {
            return neighbour;
        }
        *is_tied |= sign == 0;
        edge = otr_turn_left(tri->triangle, edge);
    }
    if (degree > MANY_EDGES && !is_large) { /* without memory, it stays empty */
        otr_power_diagram_get_cell(search->cells, site, &search->large);
    }
    return site;
}

/* Moves `*site` to a cell that holds the point, and returns the caller's answer. */
static int32_t locate_point(locator *search, int32_t *site)
{
    if (!otr_domain_holds(search->cells->domain, search->point)) {
        return -1;
    }
    bool is_tied;
    for (int32_t next; (next = descend(search, *site, &is_tied)) != *site;) {
        *site = next;
    }
    return is_tied ? lowest_of_tie(search, *site) : search->cells->sites->caller_index[*site];
}

static int32_t best_sample(const locator *search, int32_t visible)
{
    int32_t n = search->cells->sites->n, best = visible;
    for (int32_t site = visible + 1; site < n; site += n / N_SAMPLES + 1) {
        best =
            otr_is_visible(search->cells, site) && power_sign(search, best, site) > 0 ? site : best;
    }
    return best;
}

typedef struct location_task {
    const otr_power_diagram *cells;
    const double *points;
    int32_t *sites;
    int32_t first_visible;
    atomic_bool failed;
} location_task;

static void locate_block(void *context, otr_block block)
{
    location_task *task = context;
    const double *points = task->points + 2 * (size_t)block.begin;
    int32_t n = block.end - block.begin, *order = OTR_ALLOCATE(int32_t, n);
    if (order && otr_hilbert_sort(2, n, points, order) == OTREG_OK) {
        locator search = {.cells = task->cells, .point = otr_point_at(points, order[0])};
        int32_t site = best_sample(&search, task->first_visible);
        for (int32_t k = 0; k < n; k++) {
            search.point = otr_point_at(points, order[k]);
            task->sites[block.begin + order[k]] = locate_point(&search, &site);
        }
        free(search.large.edges);
    } else {
        task->failed = true;
    }
    free(order);
}

otreg_status otr_planar_locate(otr_diagram *diagram, int32_t n, const double *points,
                               int32_t *sites)
{
    const otr_power_diagram *cells = &((otr_planar_diagram *)diagram)->cells;
    int32_t edge = otr_first_incident(&cells->tri, (otr_range){0, diagram->sites.n});
    location_task task = {cells, points, sites, otr_tail(cells->tri.triangle, edge), false};
    /* With as many points in a block as there are sites, a descent takes about one step. */
    int32_t dense = diagram->sites.n > CACHED_BLOCK ? diagram->sites.n : CACHED_BLOCK;
    int32_t share = (n - 1) / diagram->space.threads + 1, size = share < dense ? share : dense;
    otr_for_blocks(diagram->space.threads, n, size > MIN_BLOCK ? size : MIN_BLOCK, locate_block,
                   &task);
    return task.failed ? OTR_NO_MEMORY("locating the points") : OTREG_OK;
}
