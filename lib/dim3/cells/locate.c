/* Points are taken along a Hilbert curve. For each, a walk leaves the last cell by a face that the
 * point lies beyond. That lowers the power, so it ends: in the point's cell, or at a side. */
#include "dim3/cells/locate.h"

#include "base/error.h"
#include "base/parallel.h"
#include "dim3/cells/star.h"
#include "dim3/predicates/exact_system.h"
#include "dim3/predicates/view.h"
#include "spatial/hilbert.h"

enum {
    POINTS_PER_BLOCK = 1 << 14, /* each starts with a long walk */
    AHEAD = 8,                  /* points, by which the caller's order is prefetched */
    OUTSIDE = -1
};

/* The cell that a thread is in, with the rows of its faces. */
typedef struct walker {
    const otr3_triangulation *triangulation;
    otr3_star star;
    otr3_row *rows;
    size_t row_capacity;
    otr3_list tied; /* the sites whose cells hold the point */
} walker;

static bool enter(walker *own, int32_t site)
{
    const otr3_cell *cell = &own->star.cell;
    if (!otr3_star_gather(&own->star, own->triangulation, site) ||
        !OTR_RESERVE(own->rows, own->row_capacity, cell->n_faces)) {
        return false;
    }
    const otr3_view view = otr3_view_from(cell->sites, cell->domain, site);
    for (int32_t face = 0; face < cell->n_faces; face++) {
        own->rows[face] = otr3_see(&view, cell->faces[face].across);
    }
    return true;
}

/* `twice` is twice the way from the viewpoint to the point. The value has the exact sign. */
static inline double slack(const walker *own, int32_t face, otr3_point point, otr3_point twice)
{
    const otr3_row *row = &own->rows[face];
    double value = row->height - otr3_dot(row->normal, twice);
    double size = row->size + otr3_dot(otr3_abs(row->normal), otr3_abs(twice));
    if (__builtin_expect(fabs(value) > 10 * OTR_ROUNDOFF * size + OTR_TINY, 1)) {
        return value;
    }
    const otr3_cell *cell = &own->star.cell;
    const otr3_half_space plane = otr3_cell_half_space(cell, face);
    return otr3_exact_slack(&(otr3_system){cell->sites, cell->site, {&plane}}, point);
}

static otr3_point twice_the_way(const otr3_cell *cell, otr3_point point)
{
    return otr3_scaled(otr3_minus(point, otr3_viewpoint(cell->sites, cell->site)), 2);
}

/* Returns the least slack of the cell's faces, and tells which has it. */
static double least_slack(const walker *own, otr3_point point, int32_t *which)
{
    const otr3_point twice = twice_the_way(&own->star.cell, point);
    double least = INFINITY;
    for (int32_t face = 0; face < own->star.cell.n_faces; face++) {
        double value = slack(own, face, point, twice);
        *which = value < least ? face : *which;
        least = otr_min(value, least);
    }
    return least;
}

static bool note_tie(otr3_list *tied, int32_t site)
{
    for (size_t i = 0; i < tied->n; i++) {
        if (tied->at[i] == site) {
            return true;
        }
    }
    return otr3_list_push(tied, site);
}

/* The cells that hold a point are joined by faces through it. */
static bool lowest_tied(walker *own, otr3_point point, int32_t *result)
{
    const otr3_cell *cell = &own->star.cell;
    own->tied.n = 0;
    bool ok = otr3_list_push(&own->tied, cell->site);
    for (size_t i = 0; ok && i < own->tied.n; i++) {
        int32_t index = cell->sites->caller_index[own->tied.at[i]];
        *result = index < *result ? index : *result;
        ok = i == 0 || enter(own, own->tied.at[i]);
        for (int32_t face = 0; ok && face < cell->n_faces; face++) {
            int32_t across = cell->faces[face].across;
            ok = across < 0 || slack(own, face, point, twice_the_way(cell, point)) != 0 ||
                 note_tie(&own->tied, across);
        }
    }
    return ok;
}

static bool walk(walker *own, otr3_point point, int32_t *result)
{
    const otr3_cell *cell = &own->star.cell;
    for (int32_t face = 0;;) {
        double least = least_slack(own, point, &face);
        if (least >= 0) {
            *result = cell->sites->caller_index[cell->site];
            return least > 0 || lowest_tied(own, point, result);
        }
        if (cell->faces[face].across < 0) {
            *result = OUTSIDE;
            return true;
        }
        if (!enter(own, cell->faces[face].across)) {
            return false;
        }
    }
}

typedef struct location {
    const otr3_triangulation *triangulation;
    const double *points;
    const int32_t *order;
    int32_t *sites;
    int32_t start; /* a site that is not hidden */
    atomic_bool failed;
} location;

static void locate_block(void *context, otr_block block)
{
    location *task = context;
    walker own = {.triangulation = task->triangulation};
    bool ok = enter(&own, task->start);
    for (int32_t k = block.begin; k < block.end && ok; k++) {
        size_t i = (size_t)task->order[k];
        size_t later = (size_t)task->order[k + AHEAD < block.end ? k + AHEAD : k];
        __builtin_prefetch(task->points + 3 * later);
        ok = walk(&own, otr3_point_at(task->points, i), &task->sites[i]);
    }
    if (!ok) {
        task->failed = true;
    }
    otr3_star_release(&own.star);
    free(own.rows);
    free(own.tied.at);
}

otreg_status otr3_locate(const otr3_triangulation *triangulation, int32_t threads, int32_t n,
                         const double *points, int32_t *sites)
{
    const otr3_tds *mesh = &triangulation->mesh;
    int32_t *order = OTR_ALLOCATE(int32_t, n);
    otreg_status status =
        order ? otr_hilbert_sort(3, n, points, order) : OTR_NO_MEMORY("locating the points");
    if (status == OTREG_OK) {
        int32_t start = otr3_last_vertex(mesh->tetrahedron[otr3_tds_any(mesh)].vertex);
        location task = {triangulation, points, order, sites, start, false};
        otr_for_blocks(threads, n, POINTS_PER_BLOCK, locate_block, &task);
        status = task.failed ? OTR_NO_MEMORY("locating the points") : OTREG_OK;
    }
    free(order);
    return status;
}
