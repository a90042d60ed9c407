/* The overlaps of a cell with a mesh. */
#include "dim2/priors/mesh.h"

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
        if (otr_min(a, otr_min(b, c)) > border->slack) {
            overlap->n_cuts = -1;
            return;
        }
        if (otr_max(a, otr_max(b, c)) >= -border->slack && overlap->n_cuts++ < 3) {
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
            border->slack) {
            return true;
        }
        double excess = otr_border_excess(&line, region->edges[k].start);
        least = otr_min(least, excess);
        most = otr_max(most, excess);
    }
    return least > line.slack || most < -line.slack;
}

/* If so, the mesh covers all of the region or none of it. */
static bool misses_boundary(const otr_mesh *mesh, const otr_region *region)
{
    otr_tree_search search;
    otr_search_start(&search, &mesh->boundary, region);
    while (otr_search_next(&search)) {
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
    otr_search_start(&search, &visitor->mesh->elements, part);
    while (otr_search_next(&search)) {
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
    return visit_overlaps(visitor, part, misses_boundary(visitor->mesh, part));
}

bool otr_mesh_visit_pieces(const otr_planar_prior *prior, otr_workspace *work, otr_piece_fn visit,
                           void *context)
{
    return otr_for_each_part(work, visit_part,
                             &(piece_visitor){(const otr_mesh *)prior, work, visit, context});
}

/* Sets a bit of `sides` for each side of the triangle that bounds the overlap. */
static bool add_triangle(otr_integral *integral, const otr_region *part, int32_t triangle,
                         int *sides)
{
    triangle_overlap overlap;
    overlap.patch = otr_mesh_patch((const otr_mesh *)integral->prior, triangle);
    *sides = otr_add_clipped_patch(integral, part, &overlap.patch);
    if (*sides != OTR_UNCERTAIN) {
        return true;
    }
    *sides = 0;
    find_cuts(&overlap, part);
    if (overlap.n_cuts < 0) {
        return true;
    }
    const otr_region *piece = &integral->work->piece;
    if (!cut_piece(integral->work, part, &overlap)) {
        return false;
    }
    for (int32_t k = 0; k < 3 * piece->n_edges; k++) {
        *sides |= (piece->edges[k / 3].border == &overlap.sides[k % 3]) << k % 3;
    }
    if (piece->n_edges > 0) {
        otr_add_patch(integral, piece, &overlap.patch);
    }
    return true;
}

static bool add_part(void *context, const otr_region *part)
{
    otr_integral *integral = context;
    const otr_mesh *mesh = (const otr_mesh *)integral->prior;
    otr_tree_search search;
    otr_search_start(&search, &mesh->elements, part);
    while (otr_search_next(&search)) {
        otr_central_moments node = mesh->node_moments[search.node.index];
        integral->work->hint.triangle = search.node.begin;
        if (search.is_within || node.mass == 0) {
            otr_moments_add(&integral->moments, otr_moments_about(node, integral->pivot));
            continue;
        }
        for (int32_t triangle = search.node.begin; triangle < search.node.end; triangle++) {
            int sides;
            if (!add_triangle(integral, part, triangle, &sides)) {
                return false;
            }
        }
    }
    return true;
}

/* Beyond this many triangles the tree is quicker, as it adds those within the cell in groups. */
enum { MAX_WALK = 128 };

/* A visibility walk towards a point. It ends at the boundary, and may end short of the point. */
static int32_t walk_to(const otr_mesh *mesh, int32_t triangle, otr_point target)
{
    for (int step = 0; step < MAX_WALK && triangle != OTR_NO_TRIANGLE; step++) {
        const otr_element *element = &mesh->elements.triangles.items[triangle];
        otr_point corners[3];
        otr_element_to_local(&mesh->planar.domain.frame, element, corners);
        otr_point a = otr_minus(corners[0], target), b = otr_minus(corners[1], target),
                  c = otr_minus(corners[2], target);
        unsigned beyond =
            (otr_cross(a, b) < 0) | (otr_cross(b, c) < 0) << 1 | (otr_cross(c, a) < 0) << 2;
        if (beyond == 0) {
            return triangle;
        }
        triangle = element->across[__builtin_ctz(beyond)];
    }
    return OTR_NO_TRIANGLE;
}

/* Estimates how many triangles like this one a box meets. */
static bool meets_few(const otr_element *like, otr_point size)
{
    otr_point first = otr_minus(like->corners[1], like->corners[0]),
              second = otr_minus(like->corners[2], like->corners[0]);
    double swept = size.x * (size.y + fabs(first.y) + fabs(second.y)) +
                   size.y * (fabs(first.x) + fabs(second.x));
    return swept < MAX_WALK * like->area;
}

typedef struct triangle_queue {
    int n;
    uint64_t hashes; /* a bit for each member, which spares most searches */
    int32_t triangle[MAX_WALK + 3], from[MAX_WALK + 3];
} triangle_queue;

static inline void enqueue(triangle_queue *queue, int32_t triangle, int32_t from)
{
    uint64_t bit = UINT64_C(1) << triangle % 64;
    for (int k = queue->hashes & bit ? queue->n : 0; k-- > 0;) {
        if (queue->triangle[k] == triangle) {
            return;
        }
    }
    queue->hashes |= bit;
    queue->triangle[queue->n] = triangle;
    queue->from[queue->n++] = from;
}

/* Adds the triangles of a cell breadth first, across the sides that run through it, as for
 * restricted Voronoi diagrams (Yan et al., Comput. Graph. Forum 28, 2009). False, with a part of
 * them added, if the cell is large or the mesh's boundary runs through it. */
static bool add_by_walking(otr_integral *integral)
{
    const otr_mesh *mesh = (const otr_mesh *)integral->prior;
    const otr_element *elements = mesh->elements.triangles.items;
    const otr_region *cell = &integral->work->whole;
    otr_point sum = {0, 0};
    for (int32_t k = 0; k < cell->n_edges; k++) {
        sum = otr_plus(sum, cell->edges[k].start);
    }
    otr_bounds bounds = otr_region_bounds(cell);
    int32_t *hint = &integral->work->hint.triangle;
    int32_t seed = meets_few(&elements[*hint], otr_minus(bounds.high, bounds.low))
                       ? walk_to(mesh, *hint, otr_scaled(sum, 1.0 / cell->n_edges))
                       : OTR_NO_TRIANGLE;
    if (seed == OTR_NO_TRIANGLE) {
        return false;
    }
    triangle_queue queue;
    queue.n = 0;
    queue.hashes = 0;
    enqueue(&queue, *hint = seed, seed);
    for (int next = 0; next < queue.n; next++) {
        int32_t triangle = queue.triangle[next];
        int sides;
        if (queue.n > MAX_WALK || !add_triangle(integral, cell, triangle, &sides)) {
            return false;
        }
        for (; sides != 0; sides &= sides - 1) {
            int32_t across = elements[triangle].across[__builtin_ctz((unsigned)sides)];
            if (across == OTR_NO_TRIANGLE) {
                return false;
            }
            if (across != queue.from[next]) {
                enqueue(&queue, across, triangle);
            }
        }
    }
    return queue.n > 1 || integral->error_bound > 0; /* else rounding may have misled the walk */
}

/* Whether no side of the boundary meets the box round a part and a point. */
static bool is_clear_up_to(const otr_mesh *mesh, const otr_region *part, otr_point point)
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
                                  .slack = otr_frame_slack(&mesh->planar.domain.frame)};
        edges[k] = (otr_region_edge){corners[k], &borders[k], 0};
    }
    return misses_boundary(mesh, &(otr_region){4, edges, 4});
}

static bool note_covered(void *context, const otr_region *piece)
{
    (void)piece;
    ((otr_mesh_hint *)context)->coverage = 1;
    return true;
}

/* With one density, a part that is clear of the boundary need not be cut at all, and is covered if
 * the last one was. So long triangles, as a polygon or a fan has them, cost nothing. */
static bool add_constant_part(void *context, const otr_region *part)
{
    otr_integral *integral = context;
    const otr_mesh *mesh = (const otr_mesh *)integral->prior;
    otr_mesh_hint *hint = &integral->work->hint;
    if (hint->coverage == 0 || !is_clear_up_to(mesh, part, hint->point)) {
        if (!misses_boundary(mesh, part)) {
            return add_part(integral, part);
        }
        hint->coverage = -1;
        if (!visit_overlaps(&(piece_visitor){mesh, integral->work, note_covered, hint}, part,
                            true)) {
            return false;
        }
    }
    hint->point = part->edges[0].start;
    otr_add_constant(integral, part, hint->coverage > 0 ? mesh->constant_density : 0);
    return true;
}

bool otr_mesh_add_cell(otr_integral *integral)
{
    const otr_mesh *mesh = (const otr_mesh *)integral->prior;
    if (mesh->constant_density > 0) {
        return otr_for_each_part(integral->work, add_constant_part, integral);
    }
    if (!mesh->has_overlaps && !integral->accurate &&
        integral->work->whole.n_edges <= OTR_MAX_PART_EDGES && add_by_walking(integral)) {
        return true;
    }
    otr_integral_clear(integral);
    return otr_for_each_part(integral->work, add_part, integral);
}
