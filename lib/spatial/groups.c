/* Single-linkage clustering, by a dual traversal of a tree of boxes along the Hilbert curve. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/limits.h"
#include "base/memory.h"
#include "linalg/union_find.h"
#include "spatial/coordinates.h"
#include "spatial/hilbert.h"
#include "spatial/implicit_tree.h"

#include <float.h>
#include <otreg/transport.h>

enum { LEAF_SIZE = 8 };

typedef struct group_node {
    otr_aabb box;
    bool connected; /* all its points are known to be in one group */
} group_node;

typedef struct grouping {
    int dimension;
    const double *points;
    double distance;
    int32_t *order, *parent;
    group_node *nodes;
} grouping;

static otr_coords point_at(const grouping *work, int32_t k)
{
    return otr_coords_at(work->dimension, work->points, work->order[k]);
}

static bool are_joined(const grouping *work, int32_t k, int32_t l)
{
    return otr_sets_find(work->parent, work->order[k]) ==
           otr_sets_find(work->parent, work->order[l]);
}

static double box_distance(const otr_aabb *a, const otr_aabb *b)
{
    otr_coords gap;
    for (int axis = 0; axis < OTR_MAX_DIMENSION; axis++) {
        gap.x[axis] =
            otr_max(0, otr_max(a->low.x[axis] - b->high.x[axis], b->low.x[axis] - a->high.x[axis]));
    }
    return otr_coords_length(gap);
}

static void join_leaves(const grouping *work, otr_tree_node a, otr_tree_node b)
{
    for (int32_t k = a.begin; k < a.end; k++) {
        for (int32_t l = b.begin; l < b.end; l++) {
            otr_coords offset = otr_coords_minus(point_at(work, k), point_at(work, l));
            if (otr_coords_length(offset) <= work->distance) {
                otr_sets_unite(work->parent, work->order[k], work->order[l]);
            }
        }
    }
}

/* Joins the near pairs with a point in each node. */
static void join_nodes(const grouping *work, otr_tree_node a, otr_tree_node b)
{
    const group_node *first = &work->nodes[a.index], *second = &work->nodes[b.index];
    if (box_distance(&first->box, &second->box) > work->distance ||
        (first->connected && second->connected && are_joined(work, a.begin, b.begin))) {
        return;
    }
    if (a.end - a.begin < b.end - b.begin) {
        join_nodes(work, b, a);
    } else if (a.end - a.begin > LEAF_SIZE) {
        join_nodes(work, otr_tree_child(a, 0), b);
        join_nodes(work, otr_tree_child(a, 1), b);
    } else {
        join_leaves(work, a, b);
    }
}

/* Builds a subtree, and joins the near pairs within it. */
static void build(const grouping *work, otr_tree_node at)
{
    if (at.end - at.begin > LEAF_SIZE) {
        build(work, otr_tree_child(at, 0));
        build(work, otr_tree_child(at, 1));
        join_nodes(work, otr_tree_child(at, 0), otr_tree_child(at, 1));
    } else {
        join_leaves(work, at, at);
    }
    group_node node = {{point_at(work, at.begin), point_at(work, at.begin)}, true};
    for (int32_t k = at.begin + 1; k < at.end; k++) {
        otr_aabb_include(&node.box, point_at(work, k));
        node.connected = node.connected && are_joined(work, at.begin, k);
    }
    work->nodes[at.index] = node;
}

static otreg_status find_groups(const grouping *work, int32_t n, int32_t *n_groups, double *sites)
{
    OTR_TRY(otr_hilbert_sort(work->dimension, n, work->points, work->order));
    otr_sets_init(n, work->parent);
    build(work, otr_tree_root(n));
    *n_groups = otr_sets_number(n, work->parent);
    for (int32_t i = 0, n_written = 0; sites && i < n; i++) {
        if (work->parent[i] == n_written) {
            otr_coords first = otr_coords_at(work->dimension, work->points, i);
            otr_coords_put(work->dimension, sites, n_written++, first);
        }
    }
    return OTREG_OK;
}

otreg_status otreg_group_sites(int32_t dimension, int32_t n_points, const double *points,
                               double distance, int32_t *n_groups, int32_t *group, double *sites)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(n_groups);
    OTR_REQUIRE(group);
    OTR_TRY(otr_check_count("dimension", dimension, 2, OTR_MAX_DIMENSION));
    OTR_TRY(otr_check_count("n_points", n_points, 1, OTR_MAX_SITES));
    OTR_TRY(otr_check_points("points", dimension, (size_t)n_points, points));
    if (!(distance >= 0 && distance <= DBL_MAX)) {
        return OTR_REFUSE("distance is %g, but must be finite and not negative", distance);
    }
    grouping work = {.dimension = dimension,
                     .points = points,
                     .distance = distance,
                     .order = OTR_ALLOCATE(int32_t, n_points),
                     .nodes = OTR_ALLOCATE(group_node, otr_tree_size(n_points, LEAF_SIZE))};
    work.parent = group;
    otreg_status status = work.order && work.nodes ? find_groups(&work, n_points, n_groups, sites)
                                                   : OTR_NO_MEMORY("grouping the points");
    free(work.order);
    free(work.nodes);
    return status;
}
