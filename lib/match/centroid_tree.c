#include "match/centroid_tree.h"

#include "base/error.h"
#include "base/memory.h"
#include "spatial/implicit_tree.h"

enum { LEAF_SIZE = 8, MIXED_GROUPS = -2, MAX_TRANSLATES = 27 };

typedef struct otr_centroid_node {
    otr_aabb box;
    int32_t representative; /* one of its cells, from near the middle */
    int32_t group;          /* that all its cells share; OTR_NO_GROUP if it has none */
    double mass, margin;    /* their largest */
} otr_centroid_node;

static otr_centroid_node leaf_of(const otr_centroid_tree *tree, int32_t k)
{
    otr_coords centroid = otr_level_centroid(tree->level, k);
    return (otr_centroid_node){.box = {centroid, centroid},
                               .representative = k,
                               .group = tree->group[k],
                               .mass = tree->level->masses[k],
                               .margin = tree->margins ? tree->margins[k] : 0};
}

static otr_centroid_node merged(otr_centroid_node a, otr_centroid_node b, int32_t middle)
{
    if (a.group == OTR_NO_GROUP || b.group == OTR_NO_GROUP) {
        return a.group == OTR_NO_GROUP ? b : a;
    }
    otr_aabb_include(&a.box, b.box.low);
    otr_aabb_include(&a.box, b.box.high);
    a.representative = abs(a.representative - middle) < abs(b.representative - middle)
                           ? a.representative
                           : b.representative;
    a.group = a.group == b.group ? a.group : MIXED_GROUPS;
    a.mass = otr_max(a.mass, b.mass);
    a.margin = otr_max(a.margin, b.margin);
    return a;
}

static otr_centroid_node build(otr_centroid_tree *tree, otr_tree_node at)
{
    int32_t middle = otr_tree_child(at, 1).begin;
    otr_centroid_node node = {.group = OTR_NO_GROUP};
    if (at.end - at.begin > LEAF_SIZE) {
        node =
            merged(build(tree, otr_tree_child(at, 0)), build(tree, otr_tree_child(at, 1)), middle);
    } else {
        for (int32_t k = at.begin; k < at.end; k++) {
            node = merged(node, leaf_of(tree, k), middle);
        }
    }
    tree->nodes[at.index] = node;
    return node;
}

otreg_status otr_centroid_tree_init(otr_centroid_tree *tree, const otr_level *level,
                                    const int32_t *group)
{
    int32_t n_nodes = otr_tree_size(level->n, LEAF_SIZE);
    *tree = (otr_centroid_tree){level, group, NULL, OTR_ALLOCATE(otr_centroid_node, n_nodes)};
    if (!tree->nodes) {
        return OTR_NO_MEMORY("a match");
    }
    build(tree, otr_tree_root(tree->level->n));
    return OTREG_OK;
}

void otr_centroid_tree_release(otr_centroid_tree *tree)
{
    free(tree->nodes);
}

void otr_centroid_tree_set_margins(otr_centroid_tree *tree, const double *margins)
{
    tree->margins = margins;
    build(tree, otr_tree_root(tree->level->n));
}

/* To tie at a centroid with its owner, a site must at least tie with the representative there. For
 * a single cell the bound is exact. */
static inline double lower_bound(const otr_level *level, const otr_tie_query *query,
                                 const otr_centroid_node *node)
{
    if (node->group == OTR_NO_GROUP || node->group == query->group ||
        node->mass < query->least_mass) {
        return INFINITY;
    }
    otr_coords representative = otr_level_site(level, node->representative);
    otr_coords corner = node->box.low;
    for (int axis = 0; axis < OTR_MAX_DIMENSION; axis++) {
        if (query->site.x[axis] > representative.x[axis]) {
            corner.x[axis] = node->box.high.x[axis];
        }
    }
    return level->weights[node->representative] +
           otr_tie_offset(level->problem->lift, query->site, representative, corner);
}

static void search(const otr_centroid_tree *tree, const otr_tie_query *query, otr_tree_node at,
                   otr_tie *best)
{
    if (at.end - at.begin <= LEAF_SIZE) {
        for (int32_t k = at.begin; k < at.end; k++) {
            otr_centroid_node leaf = leaf_of(tree, k);
            double weight = lower_bound(tree->level, query, &leaf);
            *best = weight < best->weight ? (otr_tie){k, weight} : *best;
        }
        return;
    }
    double bounds[] = {lower_bound(tree->level, query, &tree->nodes[2 * at.index]),
                       lower_bound(tree->level, query, &tree->nodes[2 * at.index + 1])};
    int first = bounds[1] < bounds[0];
    if (bounds[first] < best->weight) {
        search(tree, query, otr_tree_child(at, first), best);
    }
    if (bounds[!first] < best->weight) {
        search(tree, query, otr_tree_child(at, !first), best);
    }
}

/* The query's site, and in a periodic box its translates. Returns their number. */
static int list_translates(const otreg_prior *prior, otr_tie_query query, otr_tie_query *list)
{
    int n = 1;
    list[0] = query;
    for (int axis = 0; prior->unwrapped && axis < prior->dimension; axis++) {
        for (int k = 0, n_before = n; prior->period.x[axis] > 0 && k < 2 * n_before; k++) {
            list[n] = list[k / 2];
            list[n++].site.x[axis] += (k % 2 ? 1 : -1) * prior->period.x[axis];
        }
    }
    return n;
}

otr_tie otr_centroid_tree_first_tie(const otr_centroid_tree *tree, otr_tie_query query,
                                    double limit)
{
    otr_tie best = {-1, limit};
    otr_tie_query translates[MAX_TRANSLATES];
    int n = list_translates(tree->level->problem->prior, query, translates);
    for (int k = 0; k < n; k++) {
        search(tree, &translates[k], otr_tree_root(tree->level->n), &best);
    }
    return best;
}

/* True of at most one translate, so that no cell is listed twice. */
static bool is_nearest_translate(const otreg_prior *prior, otr_coords site, otr_coords point)
{
    bool nearest = true;
    for (int axis = 0; prior->unwrapped && axis < prior->dimension; axis++) {
        double period = prior->period.x[axis];
        nearest &= period == 0 || fabs(site.x[axis] - point.x[axis]) < 0.499 * period;
    }
    return nearest;
}

static int32_t list_subtree(const otr_centroid_tree *tree, const otr_tie_query *query,
                            otr_tree_node at, double limit, otr_tie *ties)
{
    const otr_centroid_node *node = &tree->nodes[at.index];
    if (!(lower_bound(tree->level, query, node) < limit + node->margin)) {
        return 0;
    }
    if (at.end - at.begin > LEAF_SIZE) {
        int32_t count = list_subtree(tree, query, otr_tree_child(at, 0), limit, ties);
        return count + list_subtree(tree, query, otr_tree_child(at, 1), limit, ties + count);
    }
    int32_t count = 0;
    for (int32_t k = at.begin; k < at.end; k++) {
        otr_centroid_node leaf = leaf_of(tree, k);
        double weight = lower_bound(tree->level, query, &leaf);
        if (weight < limit + leaf.margin &&
            is_nearest_translate(tree->level->problem->prior, query->site, leaf.box.low)) {
            ties[count++] = (otr_tie){k, weight};
        }
    }
    return count;
}

int32_t otr_centroid_tree_list_ties(const otr_centroid_tree *tree, otr_tie_query query,
                                    double limit, otr_tie *ties)
{
    otr_tie_query translates[MAX_TRANSLATES];
    int n = list_translates(tree->level->problem->prior, query, translates);
    int32_t count = 0;
    for (int k = 0; k < n; k++) {
        count +=
            list_subtree(tree, &translates[k], otr_tree_root(tree->level->n), limit, ties + count);
    }
    return count;
}
