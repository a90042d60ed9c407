#include "dim2/shapes/box_tree.h"

#include "base/error.h"
#include "base/hash.h"
#include "base/memory.h"

typedef struct sort_key {
    double centre[2]; /* times the number of corners */
    int32_t triangle;
} sort_key;

/* Hoare's quickselect: moves the key of a rank to its place, with none greater before it. */
static void select_rank(sort_key *keys, int axis, int32_t low, int32_t high, int32_t rank)
{
    while (low < high) {
        uint64_t draw = otr_hash((uint64_t)low << 32 | (uint64_t)high);
        double pivot = keys[low + (int32_t)(draw % (uint64_t)(high - low + 1))].centre[axis];
        int32_t up = low, down = high;
        while (up <= down) {
            while (keys[up].centre[axis] < pivot) {
                up++;
            }
            while (keys[down].centre[axis] > pivot) {
                down--;
            }
            if (up <= down) {
                sort_key moved = keys[up];
                keys[up++] = keys[down];
                keys[down--] = moved;
            }
        }
        low = rank > down ? up : low;
        high = rank < up ? down : high;
    }
}

/* Halves each node across the wider spread of its centres. */
static void sort_node(sort_key *keys, otr_tree_node node)
{
    if (otr_is_leaf(node)) {
        return;
    }
    otr_bounds spread = otr_no_bounds();
    for (int32_t k = node.begin; k < node.end; k++) {
        otr_bounds_include(&spread, otr_point_at(keys[k].centre, 0));
    }
    otr_point size = otr_minus(spread.high, spread.low);
    select_rank(keys, size.y > size.x, node.begin, node.end - 1, otr_tree_child(node, 1).begin);
    sort_node(keys, otr_tree_child(node, 0));
    sort_node(keys, otr_tree_child(node, 1));
}

/* Makes the links between triangles follow the keys' permutation. False for want of memory. */
static bool relink(otr_elements *triangles, const sort_key *keys)
{
    int32_t *place = OTR_ALLOCATE(int32_t, triangles->n);
    for (int32_t t = 0; place && t < triangles->n; t++) {
        place[keys[t].triangle] = t;
    }
    for (int32_t side = 0; place && side < 3 * triangles->n; side++) {
        int32_t *across = &triangles->items[side / 3].across[side % 3];
        *across = *across == OTR_NO_TRIANGLE ? *across : place[*across];
    }
    bool done = place != NULL;
    free(place);
    return done;
}

/* Follows the cycles of the keys' permutation, which saves a second array of triangles. */
static void reorder(otr_elements *triangles, sort_key *keys)
{
    for (int32_t start = 0; start < triangles->n; start++) {
        otr_element first = triangles->items[start];
        for (int32_t place = start; keys[place].triangle >= 0;) {
            int32_t source = keys[place].triangle;
            triangles->items[place] = source == start ? first : triangles->items[source];
            keys[place].triangle = -1;
            place = source;
        }
    }
}

typedef struct box_fitter {
    otr_box_tree *tree;
    const otr_frame *frame;
    int n_corners; /* that are boxed, of each triangle */
} box_fitter;

/* What a node passes up to its parent. */
typedef struct node_shape {
    otr_bounds bounds;
    otr_point longest_side;
} node_shape;

static void include_side(node_shape *shape, otr_point side)
{
    if (otr_dot(side, side) > otr_dot(shape->longest_side, shape->longest_side)) {
        shape->longest_side = side;
    }
}

/* The bounds are along the axis and across it. */
static node_shape shape_of(const box_fitter *fitter, otr_tree_node node, otr_point axis)
{
    node_shape shape = {otr_no_bounds(), {0, 0}};
    for (int32_t t = node.begin; t < node.end; t++) {
        otr_point local[3];
        otr_element_to_local(fitter->frame, &fitter->tree->triangles.items[t], local);
        for (int k = 0; k < fitter->n_corners; k++) {
            otr_bounds_include(&shape.bounds,
                               (otr_point){otr_dot(axis, local[k]), otr_cross(axis, local[k])});
            include_side(&shape, otr_minus(local[k + 1 < fitter->n_corners ? k + 1 : 0], local[k]));
        }
    }
    return shape;
}

static otr_box box_of(const otr_frame *frame, otr_point axis, otr_bounds bounds)
{
    otr_point middle = otr_bounds_centre(bounds), half = otr_bounds_half(bounds);
    double error_bound = otr_position_error(frame);
    return (otr_box){{middle.x * axis.x - middle.y * axis.y, middle.x * axis.y + middle.y * axis.x},
                     axis,
                     {half.x + error_bound, half.y + error_bound}};
}

/* A box turns along its longest side if that is long for it, and it then shrinks. */
static node_shape fit_node(const box_fitter *fitter, otr_tree_node node)
{
    node_shape shape;
    if (otr_is_leaf(node)) {
        shape = shape_of(fitter, node, (otr_point){1, 0});
    } else {
        shape = fit_node(fitter, otr_tree_child(node, 0));
        node_shape second = fit_node(fitter, otr_tree_child(node, 1));
        otr_bounds_include(&shape.bounds, second.bounds.low);
        otr_bounds_include(&shape.bounds, second.bounds.high);
        include_side(&shape, second.longest_side);
    }
    otr_box box = box_of(fitter->frame, (otr_point){1, 0}, shape.bounds);
    double length = otr_length(shape.longest_side);
    if (2 * length > otr_max(box.half.x, box.half.y)) {
        otr_point axis = otr_scaled(shape.longest_side, 1 / length);
        otr_box slanted = box_of(fitter->frame, axis, shape_of(fitter, node, axis).bounds);
        box = slanted.half.x * slanted.half.y < box.half.x * box.half.y ? slanted : box;
    }
    fitter->tree->boxes[node.index] = box;
    return shape;
}

otreg_status otr_box_tree_build(otr_box_tree *tree, const otr_frame *frame, bool is_boundary)
{
    tree->n_nodes = otr_tree_size(tree->triangles.n, OTR_LEAF_SIZE);
    tree->boxes = OTR_ALLOCATE(otr_box, tree->n_nodes);
    sort_key *keys = OTR_ALLOCATE_ZEROED(sort_key, tree->triangles.n);
    if (!tree->boxes || !keys) {
        free(keys);
        return OTR_NO_MEMORY("the mesh's search tree");
    }
    for (int32_t t = 0; t < tree->triangles.n; t++) {
        otr_point local[3];
        otr_element_to_local(frame, &tree->triangles.items[t], local);
        otr_point sum = otr_plus(local[0], local[1]);
        sum = is_boundary ? sum : otr_plus(sum, local[2]);
        keys[t] = (sort_key){{sum.x, sum.y}, t};
    }
    sort_node(keys, otr_tree_root(tree->triangles.n));
    bool linked = is_boundary || relink(&tree->triangles, keys);
    reorder(&tree->triangles, keys);
    free(keys);
    fit_node(&(box_fitter){tree, frame, is_boundary ? 2 : 3}, otr_tree_root(tree->triangles.n));
    return linked ? OTREG_OK : OTR_NO_MEMORY("the mesh's search tree");
}

void otr_box_tree_release(otr_box_tree *tree)
{
    free(tree->triangles.items);
    free(tree->boxes);
}

typedef enum box_place { APART, MAY_TOUCH, WITHIN } box_place;

/* Whether a side of the box separates it from the region's corners. */
static bool corners_miss(const otr_region *region, const otr_box *box)
{
    otr_bounds seen = otr_no_bounds();
    for (int32_t k = 0; k < region->n_edges; k++) {
        otr_point offset = otr_minus(region->edges[k].start, box->centre);
        otr_bounds_include(&seen,
                           (otr_point){otr_dot(box->axis, offset), otr_cross(box->axis, offset)});
    }
    return seen.low.x > box->half.x || seen.high.x < -box->half.x || seen.low.y > box->half.y ||
           seen.high.y < -box->half.y;
}

/* The separating axis theorem: a side of one of two disjoint convex polygons separates them. */
static box_place place_box(const otr_tree_search *search, const otr_box *box)
{
    if (box->axis.x == 1 && box->axis.y == 0) {
        otr_point offset = otr_minus(search->centre, box->centre);
        otr_point gap = {fabs(offset.x) - box->half.x, fabs(offset.y) - box->half.y};
        if (gap.x > search->half.x || gap.y > search->half.y) {
            return APART;
        }
        if (gap.x < 0 && gap.y < 0 && search->half.x < box->half.x &&
            search->half.y < box->half.y) {
            return MAY_TOUCH; /* the usual case near the root, and not worth a closer look */
        }
    } else if (corners_miss(search->region, box)) {
        return APART;
    }
    bool within = true;
    for (int32_t k = 0; k < search->region->n_edges; k++) {
        const otr_border *border = search->region->edges[k].border;
        double excess = otr_border_excess(border, box->centre);
        double reach = fabs(otr_dot(border->normal, box->axis)) * box->half.x +
                       fabs(otr_cross(border->normal, box->axis)) * box->half.y +
                       border->error_bound;
        if (excess > reach) {
            return APART;
        }
        within &= excess < -reach;
    }
    return within ? WITHIN : MAY_TOUCH;
}

void otr_tree_search_start(otr_tree_search *search, const otr_box_tree *tree,
                           const otr_region *region)
{
    otr_bounds bounds = otr_region_bounds(region);
    search->tree = tree;
    search->region = region;
    search->centre = otr_bounds_centre(bounds);
    search->half = otr_bounds_half(bounds);
    search->n_pending = 1;
    search->pending[0] = otr_tree_root(tree->triangles.n);
}

bool otr_tree_search_next(otr_tree_search *search)
{
    while (search->n_pending > 0) {
        otr_tree_node next = search->pending[--search->n_pending];
        box_place place = place_box(search, &search->tree->boxes[next.index]);
        if (place == MAY_TOUCH && !otr_is_leaf(next)) {
            search->pending[search->n_pending++] = otr_tree_child(next, 1);
            search->pending[search->n_pending++] = otr_tree_child(next, 0);
        } else if (place != APART) {
            search->node = next;
            search->is_within = place == WITHIN;
            return true;
        }
    }
    return false;
}
