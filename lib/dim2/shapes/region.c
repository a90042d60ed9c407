#include "dim2/shapes/region.h"

#include "base/memory.h"

#include <string.h>

enum { SOME_INSIDE = 1, SOME_OUTSIDE = 2, BOTH_SIDES = SOME_INSIDE | SOME_OUTSIDE };

bool otr_region_set_cell(otr_region *region, const otr_cell *cell, otr_border *borders)
{
    if (!OTR_RESERVE(region->edges, region->capacity, cell->n_edges)) {
        return false;
    }
    const otr_frame *frame = &cell->domain->frame;
    const otr_site *sites = cell->sites->site;
    for (int32_t k = 0; k < cell->n_edges; k++) {
        otr_half_plane exact = otr_cell_half_plane(cell, k);
        otr_point start = cell->edges[k].start;
        borders[k] =
            exact.neighbour < 0
                ? otr_border_left_of(frame, exact.from, exact.to, start)
                : otr_border_of(frame, exact,
                                otr_minus(sites[exact.neighbour].at, sites[cell->site].at), start);
        borders[k].cell_edge = k;
        region->edges[k] = (otr_region_edge){start, &borders[k], 0};
    }
    region->n_edges = cell->n_edges;
    return true;
}

bool otr_region_copy(otr_region *copy, const otr_region *region)
{
    if (!OTR_RESERVE(copy->edges, copy->capacity, region->n_edges)) {
        return false;
    }
    memcpy(copy->edges, region->edges, (size_t)region->n_edges * sizeof *copy->edges);
    copy->n_edges = region->n_edges;
    return true;
}

/* Sets the side of each corner, and tells which sides hold any. */
static int mark_sides(const otr_cell *cell, otr_region *region, const otr_border *border)
{
    int found = 0;
    for (int32_t k = 0; k < region->n_edges; k++) {
        otr_region_edge *edge = &region->edges[k];
        double excess = otr_border_excess(border, edge->start);
        int side = (excess > 0) - (excess < 0);
        if (fabs(excess) <= border->error_bound) {
            side =
                otr_corner_side(cell->sites, cell->site, &otr_edge_before(region, k)->border->exact,
                                &edge->border->exact, &border->exact);
        }
        edge->side = side;
        found |= (side < 0) * SOME_INSIDE | (side > 0) * SOME_OUTSIDE;
    }
    return found;
}

/* Where b follows a. Grid lines have unit normals along the axes, so two of them need no solve. */
static inline otr_point corner_of(const otr_cell *cell, const otr_border *a, const otr_border *b)
{
    if (a->exact.parts && b->exact.parts) {
        return otr_plus(otr_scaled(a->normal, a->offset), otr_scaled(b->normal, b->offset));
    }
    return otr_corner(cell->sites, &cell->domain->frame, cell->site, &a->exact, &b->exact);
}

/* Appends what an edge adds to the part within `cut`, given the sides of its two ends. */
static inline void keep_edge(otr_region *part, const otr_region_edge *edge, int from, int to,
                             otr_point crossing, const otr_border *cut)
{
    if (from <= 0) {
        part->edges[part->n_edges++] =
            (otr_region_edge){edge->start, from == 0 && to > 0 ? cut : edge->border, 0};
    }
    if (from * to < 0) {
        part->edges[part->n_edges++] = (otr_region_edge){crossing, to > 0 ? cut : edge->border, 0};
    }
}

/* Fills one or two parts of a region that is marked, and has corners on both sides. */
static inline bool cut_marked(const otr_cell *cell, const otr_region *region,
                              const otr_border *borders, otr_region *parts, int n_parts)
{
    for (int p = 0; p < n_parts; p++) {
        if (!OTR_RESERVE(parts[p].edges, parts[p].capacity, region->n_edges + 1)) {
            return false;
        }
        parts[p].n_edges = 0;
    }
    for (int32_t k = 0; k < region->n_edges; k++) {
        const otr_region_edge *edge = &region->edges[k];
        int from = edge->side, to = otr_edge_after(region, k)->side;
        otr_point crossing = {0, 0};
        if (from * to < 0) {
            crossing = to > 0 ? corner_of(cell, edge->border, borders)
                              : corner_of(cell, borders, edge->border);
        }
        keep_edge(&parts[0], edge, from, to, crossing, &borders[0]);
        if (n_parts == 2) {
            keep_edge(&parts[1], edge, -from, -to, crossing, &borders[1]);
        }
    }
    return true;
}

bool otr_region_split(const otr_cell *cell, otr_region *region, const otr_border borders[2],
                      otr_region halves[2])
{
    int found = mark_sides(cell, region, borders);
    if (found == BOTH_SIDES) {
        return cut_marked(cell, region, borders, halves, 2);
    }
    halves[found == SOME_INSIDE].n_edges = 0;
    return otr_region_copy(&halves[found != SOME_INSIDE], region);
}

bool otr_region_clip(const otr_cell *cell, otr_region *region, const otr_border *border,
                     otr_region *spare)
{
    int found = mark_sides(cell, region, border);
    if (found == BOTH_SIDES) {
        if (!cut_marked(cell, region, border, spare, 1)) {
            return false;
        }
        otr_region before = *region;
        *region = *spare;
        *spare = before;
    } else if (found != SOME_INSIDE) {
        region->n_edges = 0;
    } else if (border->cell_edge >= 0) {
        for (int32_t k = 0; k < region->n_edges; k++) {
            if (region->edges[k].side == 0 && otr_edge_after(region, k)->side == 0) {
                region->edges[k].border = border;
            }
        }
    }
    return true;
}
