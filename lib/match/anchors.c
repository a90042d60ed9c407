#include "match/anchors.h"

#include "base/error.h"
#include "base/memory.h"
#include "dim2/predicates/bounds.h"

enum { LEAF_SIZE = 8, MIXED_TEAMS = -2 };

typedef struct otr_anchor_node {
    otr_bounds box;
    int32_t witness;     /* one of its anchors, from near the middle */
    int32_t team;        /* that all its anchors share; OTR_NO_TEAM if it has none */
    double mass, margin; /* their largest */
} otr_anchor_node;

/* A node, and the sites below it. */
typedef struct branch {
    int32_t node;
    int32_t begin, end;
} branch;

static branch root(const otr_anchors *anchors)
{
    return (branch){1, 0, anchors->level->n};
}

static branch child(branch parent, int second)
{
    int32_t middle = parent.begin + (parent.end - parent.begin) / 2;
    return second ? (branch){2 * parent.node + 1, middle, parent.end}
                  : (branch){2 * parent.node, parent.begin, middle};
}

static otr_anchor_node lone_anchor(const otr_anchors *anchors, int32_t k)
{
    otr_point centroid = otr_point_at(anchors->level->centroids, k);
    return (otr_anchor_node){.box = {centroid, centroid},
                             .witness = k,
                             .team = anchors->team[k],
                             .mass = anchors->level->masses[k],
                             .margin = anchors->margins ? anchors->margins[k] : 0};
}

static otr_anchor_node merged(otr_anchor_node a, otr_anchor_node b, int32_t middle)
{
    if (a.team == OTR_NO_TEAM || b.team == OTR_NO_TEAM) {
        return a.team == OTR_NO_TEAM ? b : a;
    }
    otr_bounds_include(&a.box, b.box.low);
    otr_bounds_include(&a.box, b.box.high);
    a.witness = abs(a.witness - middle) < abs(b.witness - middle) ? a.witness : b.witness;
    a.team = a.team == b.team ? a.team : MIXED_TEAMS;
    a.mass = otr_max(a.mass, b.mass);
    a.margin = otr_max(a.margin, b.margin);
    return a;
}

static otr_anchor_node build(otr_anchors *anchors, branch at)
{
    int32_t middle = child(at, 1).begin;
    otr_anchor_node node = {.team = OTR_NO_TEAM};
    if (at.end - at.begin > LEAF_SIZE) {
        node = merged(build(anchors, child(at, 0)), build(anchors, child(at, 1)), middle);
    } else {
        for (int32_t k = at.begin; k < at.end; k++) {
            node = merged(node, lone_anchor(anchors, k), middle);
        }
    }
    anchors->nodes[at.node] = node;
    return node;
}

otreg_status otr_anchors_init(otr_anchors *anchors, const otr_level *level, const int32_t *team)
{
    int32_t n_leaves = 1;
    while (n_leaves * LEAF_SIZE < level->n) {
        n_leaves *= 2;
    }
    *anchors = (otr_anchors){level, team, NULL, OTR_ALLOCATE(otr_anchor_node, 2 * n_leaves)};
    if (!anchors->nodes) {
        return OTR_NO_MEMORY("a match");
    }
    build(anchors, root(anchors));
    return OTREG_OK;
}

void otr_anchors_release(otr_anchors *anchors)
{
    free(anchors->nodes);
}

void otr_anchors_set_margins(otr_anchors *anchors, const double *margins)
{
    anchors->margins = margins;
    build(anchors, root(anchors));
}

/* To tie with an anchor's owner, a site must at least tie with the witness there. For a lone anchor
 * the bound is exact. */
static inline double lower_bound(const otr_level *level, const otr_seeker *seeker,
                                 const otr_anchor_node *node)
{
    if (node->team == OTR_NO_TEAM || node->team == seeker->team ||
        node->mass < seeker->least_mass) {
        return INFINITY;
    }
    otr_point witness = otr_point_at(level->sites, node->witness);
    otr_point corner = {seeker->site.x > witness.x ? node->box.high.x : node->box.low.x,
                        seeker->site.y > witness.y ? node->box.high.y : node->box.low.y};
    return level->weights[node->witness] +
           otr_handicap(level->problem->lift, seeker->site, witness, corner);
}

static void search(const otr_anchors *anchors, const otr_seeker *seeker, branch at, otr_tie *best)
{
    if (at.end - at.begin <= LEAF_SIZE) {
        for (int32_t k = at.begin; k < at.end; k++) {
            otr_anchor_node anchor = lone_anchor(anchors, k);
            double weight = lower_bound(anchors->level, seeker, &anchor);
            *best = weight < best->weight ? (otr_tie){k, weight} : *best;
        }
        return;
    }
    double bounds[] = {lower_bound(anchors->level, seeker, &anchors->nodes[2 * at.node]),
                       lower_bound(anchors->level, seeker, &anchors->nodes[2 * at.node + 1])};
    int first = bounds[1] < bounds[0];
    if (bounds[first] < best->weight) {
        search(anchors, seeker, child(at, first), best);
    }
    if (bounds[!first] < best->weight) {
        search(anchors, seeker, child(at, !first), best);
    }
}

otr_tie otr_anchors_first_tie(const otr_anchors *anchors, otr_seeker seeker, double limit)
{
    otr_tie best = {-1, limit};
    search(anchors, &seeker, root(anchors), &best);
    return best;
}

static int32_t list_branch(const otr_anchors *anchors, const otr_seeker *seeker, branch at,
                           double limit, otr_tie *ties)
{
    const otr_anchor_node *node = &anchors->nodes[at.node];
    if (!(lower_bound(anchors->level, seeker, node) < limit + node->margin)) {
        return 0;
    }
    if (at.end - at.begin > LEAF_SIZE) {
        int32_t count = list_branch(anchors, seeker, child(at, 0), limit, ties);
        return count + list_branch(anchors, seeker, child(at, 1), limit, ties + count);
    }
    int32_t count = 0;
    for (int32_t k = at.begin; k < at.end; k++) {
        otr_anchor_node anchor = lone_anchor(anchors, k);
        double weight = lower_bound(anchors->level, seeker, &anchor);
        if (weight < limit + anchor.margin) {
            ties[count++] = (otr_tie){k, weight};
        }
    }
    return count;
}

int32_t otr_anchors_list_ties(const otr_anchors *anchors, otr_seeker seeker, double limit,
                              otr_tie *ties)
{
    return list_branch(anchors, &seeker, root(anchors), limit, ties);
}
