#include "match/centroid_tree.h"

#include "base/error.h"
#include "base/memory.h"
#include "spatial/implicit_tree.h"

enum { LEAF_SIZE = 8, MIXED_GROUPS = -2 };

/* In periods: so far below a half that rounding cannot put two translates within it. */
#define NEAREST_TRANSLATE 0.499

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
    OTR_TRY(otreg_transport_get_centroids(level->transport, level->centroids));
    int32_t n_nodes = otr_tree_size(level->n, LEAF_SIZE);
    *tree = (otr_centroid_tree){level, group, NULL, OTR_ALLOCATE(otr_centroid_node, n_nodes)};
    otreg_status status =
        otr_space_agree(&level->space, tree->nodes ? OTREG_OK : OTR_NO_MEMORY("a match"));
    if (status != OTREG_OK) {
        free(tree->nodes);
        return status;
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

static bool is_eligible(const otr_tie_query *query, int32_t group, double mass)
{
    return group != OTR_NO_GROUP && group != query->group && mass >= query->least_mass;
}

double otr_centroid_tree_tie_at(const otr_centroid_tree *tree, const otr_tie_query *query,
                                int32_t cell)
{
    const otr_level *level = tree->level;
    if (!is_eligible(query, tree->group[cell], level->masses[cell])) {
        return INFINITY;
    }
    return level->weights[cell] + otr_tie_offset(level->problem->lift, query->site,
                                                 otr_level_site(level, cell),
                                                 otr_level_centroid(level, cell));
}

/* To tie at a centroid with its owner, a site must at least tie with the representative there. */
static inline double lower_bound(const otr_level *level, const otr_tie_query *query,
                                 const otr_centroid_node *node)
{
    if (!is_eligible(query, node->group, node->mass)) {
        return INFINITY;
    }
    otr_coords representative = otr_level_site(level, node->representative);
    otr_coords corner;
    for (int axis = 0; axis < OTR_MAX_DIMENSION; axis++) {
        const otr_coords *ends[] = {&node->box.low, &node->box.high}; /* without a branch */
        corner.x[axis] = ends[query->site.x[axis] > representative.x[axis]]->x[axis];
    }
    return level->weights[node->representative] - node->margin +
           otr_tie_offset(level->problem->lift, query->site, representative, corner);
}

typedef struct tie_search {
    const otr_centroid_tree *tree;
    otr_tie_query query;
    otr_tie first;
    otr_tie *ties; /* may be NULL */
    int32_t n_ties;
} tie_search;

/* True of at most one translate, so that no cell is listed twice. */
static bool is_nearest_translate(const otr_level *level, otr_coords site, int32_t cell)
{
    const otreg_prior *prior = level->problem->prior;
    bool nearest = true;
    for (int axis = 0; prior->unwrapped && axis < prior->dimension; axis++) {
        double period = prior->period.x[axis];
        double distance = fabs(site.x[axis] - otr_level_centroid(level, cell).x[axis]);
        nearest &= period == 0 || distance < NEAREST_TRANSLATE * period;
    }
    return nearest;
}

static void search_leaf(tie_search *search, otr_tree_node at)
{
    for (int32_t k = at.begin; k < at.end; k++) {
        otr_tie tie = {k, otr_centroid_tree_tie_at(search->tree, &search->query, k)};
        search->first = tie.weight < search->first.weight ? tie : search->first;
        if (search->ties && tie.weight < search->first.weight + search->tree->margins[k] &&
            is_nearest_translate(search->tree->level, search->query.site, k)) {
            search->ties[search->n_ties++] = tie;
        }
    }
}

static void search_subtree(tie_search *search, otr_tree_node at)
{
    if (at.end - at.begin <= LEAF_SIZE) {
        search_leaf(search, at);
        return;
    }
    const otr_centroid_tree *tree = search->tree;
    double bounds[] = {lower_bound(tree->level, &search->query, &tree->nodes[2 * at.index]),
                       lower_bound(tree->level, &search->query, &tree->nodes[2 * at.index + 1])};
    int nearer = bounds[1] < bounds[0];
    if (bounds[nearer] < search->first.weight) {
        search_subtree(search, otr_tree_child(at, nearer));
    }
    if (bounds[!nearer] < search->first.weight) {
        search_subtree(search, otr_tree_child(at, !nearer));
    }
}

/* Searches for the query's site, and in a periodic box for its translates along the axes from this
 * one on. */
static void search_translates(tie_search *search, int axis)
{
    const otreg_prior *prior = search->tree->level->problem->prior;
    if (!prior->unwrapped || axis == OTR_MAX_DIMENSION) {
        search_subtree(search, otr_tree_root(search->tree->level->n));
        return;
    }
    const double own = search->query.site.x[axis], period = prior->period.x[axis];
    const double places[] = {own, own - period, own + period};
    for (int k = 0; k < (period > 0 ? 3 : 1); k++) {
        search->query.site.x[axis] = places[k];
        search_translates(search, axis + 1);
    }
    search->query.site.x[axis] = own;
}

otr_tie otr_centroid_tree_first_tie(const otr_centroid_tree *tree, otr_tie_query query,
                                    double limit)
{
    tie_search search = {tree, query, {-1, limit}, NULL, 0};
    search_translates(&search, 0);
    return search.first;
}

int32_t otr_centroid_tree_list_ties(const otr_centroid_tree *tree, otr_tie_query query,
                                    double *limit, otr_tie *ties)
{
    tie_search search = {tree, query, {-1, *limit}, ties, 0};
    search_translates(&search, 0);
    *limit = search.first.weight;
    return search.n_ties;
}
