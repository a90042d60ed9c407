#include "transport/match_anchors.h"

#include "base/error.h"
#include "base/memory.h"

enum { LEAF_SIZE = 8, MIXED_TEAMS = -2 };

typedef struct otr_anchor_node {
    otr_point low, high;
    int32_t witness; /* one of its anchors, from near the middle */
    int32_t team;    /* that all its anchors share; OTR_NO_TEAM if it has none */
} otr_anchor_node;

/* A node, and the sites below it. */
typedef struct branch {
    int32_t node;
    int32_t begin, end;
} branch;

static branch child(branch parent, int second)
{
    int32_t middle = parent.begin + (parent.end - parent.begin) / 2;
    return second ? (branch){2 * parent.node + 1, middle, parent.end}
                  : (branch){2 * parent.node, parent.begin, middle};
}

static otr_anchor_node merged(otr_anchor_node a, otr_anchor_node b, int32_t middle)
{
    if (a.team == OTR_NO_TEAM || b.team == OTR_NO_TEAM) {
        return a.team == OTR_NO_TEAM ? b : a;
    }
    return (otr_anchor_node){{otr_min(a.low.x, b.low.x), otr_min(a.low.y, b.low.y)},
                             {otr_max(a.high.x, b.high.x), otr_max(a.high.y, b.high.y)},
                             abs(a.witness - middle) < abs(b.witness - middle) ? a.witness
                                                                               : b.witness,
                             a.team == b.team ? a.team : MIXED_TEAMS};
}

static otr_anchor_node build(otr_anchors *anchors, branch at)
{
    int32_t middle = child(at, 1).begin;
    otr_anchor_node node = {.team = OTR_NO_TEAM};
    if (at.end - at.begin > LEAF_SIZE) {
        node = merged(build(anchors, child(at, 0)), build(anchors, child(at, 1)), middle);
    } else {
        for (int32_t k = at.begin; k < at.end; k++) {
            otr_point centroid = otr_point_at(anchors->centroids, k);
            node = merged(node, (otr_anchor_node){centroid, centroid, k, anchors->team[k]}, middle);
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
    *anchors = (otr_anchors){level, team, OTR_ALLOCATE(double, 2 * level->n),
                             OTR_ALLOCATE(otr_anchor_node, 2 * n_leaves)};
    if (!anchors->centroids || !anchors->nodes) {
        return OTR_NO_MEMORY("a match");
    }
    OTR_TRY(otreg_transport_get_centroids(level->transport, anchors->centroids));
    build(anchors, (branch){1, 0, level->n});
    return OTREG_OK;
}

void otr_anchors_release(otr_anchors *anchors)
{
    free(anchors->centroids);
    free(anchors->nodes);
}

typedef struct query {
    const otr_anchors *anchors;
    otr_point site;
    int32_t team;
    otr_tie best;
} query;

static bool is_open_to(const query *seeker, int32_t team)
{
    return team != OTR_NO_TEAM && team != seeker->team;
}

static double tying_weight(const query *seeker, int32_t rival, otr_point x)
{
    const otr_level *level = seeker->anchors->level;
    return level->weights[rival] +
           otr_handicap(level->problem->lift, seeker->site, otr_point_at(level->sites, rival), x);
}

/* To tie with an anchor's owner, a site must at least tie with the witness there. */
static double lower_bound(const query *seeker, branch at)
{
    const otr_anchor_node *node = &seeker->anchors->nodes[at.node];
    if (!is_open_to(seeker, node->team)) {
        return INFINITY;
    }
    otr_point witness = otr_point_at(seeker->anchors->level->sites, node->witness);
    otr_point corner = {seeker->site.x > witness.x ? node->high.x : node->low.x,
                        seeker->site.y > witness.y ? node->high.y : node->low.y};
    return tying_weight(seeker, node->witness, corner);
}

static void search_leaf(query *seeker, branch at)
{
    for (int32_t k = at.begin; k < at.end; k++) {
        if (is_open_to(seeker, seeker->anchors->team[k])) {
            double weight = tying_weight(seeker, k, otr_point_at(seeker->anchors->centroids, k));
            if (weight < seeker->best.weight) {
                seeker->best = (otr_tie){k, weight};
            }
        }
    }
}

static void search(query *seeker, branch at)
{
    if (at.end - at.begin <= LEAF_SIZE) {
        search_leaf(seeker, at);
        return;
    }
    double bounds[] = {lower_bound(seeker, child(at, 0)), lower_bound(seeker, child(at, 1))};
    int first = bounds[1] < bounds[0];
    if (bounds[first] < seeker->best.weight) {
        search(seeker, child(at, first));
    }
    if (bounds[!first] < seeker->best.weight) {
        search(seeker, child(at, !first));
    }
}

otr_tie otr_anchors_first_tie(const otr_anchors *anchors, otr_point site, int32_t team,
                              double limit)
{
    query seeker = {anchors, site, team, {-1, limit}};
    search(&seeker, (branch){1, 0, anchors->level->n});
    return seeker.best;
}
