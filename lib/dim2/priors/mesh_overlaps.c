#include "dim2/priors/mesh_overlaps.h"

/* One triangle against one part of a cell. */
typedef struct triangle_overlap {
    otr_patch patch;
    int n_cuts; /* the part's borders that may cut it; -1 if one surely separates them */
    const otr_border *cuts[3]; /* the first of them */
    otr_border sides[3];
} triangle_overlap;

static void find_cuts(triangle_overlap *overlap, const otr_region *part)
{
    const otr_point *corners = overlap->patch.corners;
    overlap->n_cuts = 0;
    for (int32_t k = 0; k < part->n_edges; k++) {
        const otr_border *border = part->edges[k].border;
        double a = otr_border_excess(border, corners[0]), b = otr_border_excess(border, corners[1]);
        double c = otr_border_excess(border, corners[2]);
        if (otr_min(a, otr_min(b, c)) > border->error_bound) {
            overlap->n_cuts = -1;
            return;
        }
        if (otr_max(a, otr_max(b, c)) >= -border->error_bound && overlap->n_cuts++ < 3) {
            overlap->cuts[overlap->n_cuts - 1] = border;
        }
    }
}

/* Leaves the overlap in the workspace's piece: the triangle cut by the part's borders where few of
 * them matter, else the part cut by the triangle's sides. */
static bool cut_piece(otr_workspace *work, const otr_region *part, triangle_overlap *overlap)
{
    otr_region_edge edges[3];
    const otr_point *corners = overlap->patch.triangle->corners;
    for (int k = 0; k < 3; k++) {
        otr_point start = overlap->patch.corners[k];
        overlap->sides[k] = otr_border_left_of(&work->cell.domain->frame, corners[k],
                                               corners[k < 2 ? k + 1 : 0], start);
        edges[k] = (otr_region_edge){start, &overlap->sides[k], 0};
    }
    bool few = overlap->n_cuts <= 3;
    bool done = otr_region_copy(&work->piece, few ? &(otr_region){3, edges, 3} : part);
    for (int k = 0; done && k < (few ? overlap->n_cuts : 3) && work->piece.n_edges > 0; k++) {
        done = otr_region_clip(&work->cell, &work->piece,
                               few ? overlap->cuts[k] : &overlap->sides[k], &work->spare);
    }
    return done;
}

/* Whether a line surely separates a side of the boundary from a region. */
static bool misses(const otr_frame *frame, const otr_element *side, const otr_region *region)
{
    const otr_point *ends = side->corners;
    otr_point from = otr_to_local(frame, ends[0]), to = otr_to_local(frame, ends[1]);
    otr_border line = otr_border_left_of(frame, ends[0], ends[1], from);
    double least = INFINITY, most = -INFINITY;
    for (int32_t k = 0; k < region->n_edges; k++) {
        const otr_border *border = region->edges[k].border;
        if (otr_min(otr_border_excess(border, from), otr_border_excess(border, to)) >
            border->error_bound) {
            return true;
        }
        double excess = otr_border_excess(&line, region->edges[k].start);
        least = otr_min(least, excess);
        most = otr_max(most, excess);
    }
    return least > line.error_bound || most < -line.error_bound;
}

bool otr_misses_boundary(const otr_mesh *mesh, const otr_region *region)
{
    otr_tree_search search;
    otr_tree_search_start(&search, &mesh->boundary, region);
    while (otr_tree_search_next(&search)) {
        for (int32_t side = search.node.begin; side < search.node.end; side++) {
            if (!misses(&mesh->planar.domain.frame, &mesh->boundary.triangles.items[side],
                        region)) {
                return false;
            }
        }
    }
    return true;
}

typedef struct piece_visitor {
    const otr_mesh *mesh;
    otr_workspace *work;
    otr_piece_fn visit;
    void *context;
} piece_visitor;

/* Visits a part's overlap with each triangle; with `all_or_none`, the part itself for the first. */
static bool visit_overlaps(const piece_visitor *visitor, const otr_region *part, bool all_or_none)
{
    const otr_region *piece = &visitor->work->piece;
    otr_tree_search search;
    otr_tree_search_start(&search, &visitor->mesh->elements, part);
    while (otr_tree_search_next(&search)) {
        for (int32_t triangle = search.node.begin; triangle < search.node.end; triangle++) {
            triangle_overlap overlap;
            overlap.patch = otr_mesh_patch(visitor->mesh, triangle);
            find_cuts(&overlap, part);
            if (overlap.n_cuts < 0) {
                continue;
            }
            if (!cut_piece(visitor->work, part, &overlap)) {
                return false;
            }
            if (piece->n_edges > 0 && all_or_none) {
                return visitor->visit(visitor->context, part);
            }
            if (piece->n_edges > 0 && !visitor->visit(visitor->context, piece)) {
                return false;
            }
        }
    }
    return true;
}

static bool visit_part(void *context, const otr_region *part)
{
    const piece_visitor *visitor = context;
    return visit_overlaps(visitor, part, otr_misses_boundary(visitor->mesh, part));
}

bool otr_mesh_visit_pieces(const otr_planar_prior *prior, otr_workspace *work, otr_piece_fn visit,
                           void *context)
{
    return otr_for_each_part(work, visit_part,
                             &(piece_visitor){(const otr_mesh *)prior, work, visit, context});
}

bool otr_box_misses_boundary(const otr_mesh *mesh, const otr_region *part, otr_point point)
{
    otr_bounds box = otr_region_bounds(part);
    otr_bounds_include(&box, point);
    otr_point corners[4] = {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
    const otr_point normals[4] = {{0, -1}, {1, 0}, {0, 1}, {-1, 0}};
    otr_border borders[4];
    otr_region_edge edges[4];
    for (int k = 0; k < 4; k++) {
        borders[k] = (otr_border){.normal = normals[k],
                                  .offset = otr_dot(normals[k], corners[k]),
                                  .error_bound = otr_position_error(&mesh->planar.domain.frame)};
        edges[k] = (otr_region_edge){corners[k], &borders[k], 0};
    }
    return otr_misses_boundary(mesh, &(otr_region){4, edges, 4});
}

static bool note_covered(void *context, const otr_region *piece)
{
    (void)piece;
    *(int *)context = 1;
    return true;
}

bool otr_find_coverage(const otr_mesh *mesh, otr_workspace *work, const otr_region *part,
                       int *coverage)
{
    *coverage = -1;
    return visit_overlaps(&(piece_visitor){mesh, work, note_covered, coverage}, part, true);
}

bool otr_add_overlap(otr_integral *integral, const otr_region *part, const otr_patch *patch,
                     unsigned *sides)
{
    triangle_overlap overlap;
    overlap.patch = *patch;
    find_cuts(&overlap, part);
    *sides = overlap.n_cuts == 0 ? 7 : 0;
    if (overlap.n_cuts == 0) {
        otr_moments_add(&integral->moments, otr_patch_moments(&overlap.patch, integral->pivot));
    }
    if (overlap.n_cuts <= 0) {
        return true;
    }
    const otr_region *piece = &integral->work->piece;
    if (!cut_piece(integral->work, part, &overlap)) {
        return false;
    }
    for (int32_t k = 0; k < 3 * piece->n_edges; k++) {
        *sides |= (unsigned)(piece->edges[k / 3].border == &overlap.sides[k % 3]) << k % 3;
    }
    if (piece->n_edges > 0) {
        otr_add_patch(integral, piece, &overlap.patch);
    }
    return true;
}
