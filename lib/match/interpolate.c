/* A site's weight w is a soft minimum of those, t_k, at which it ties at the sample's centroids:
 *
 *     sum over k of max(0, 1 - (t_k - w) / margin_k)^3 = 1.
 *
 * This makes xi a smooth, convex function of the site. So each cell holds a mean of nearby anchors,
 * and sites near a gap in the prior fall to the side that suits them. */
#include "match/interpolate.h"

#include "base/error.h"
#include "base/memory.h"
#include "match/centroid_tree.h"

/* Narrower margins leave the weights rough, and wider ones blur the sample's match. */
#define MARGIN 8.0
enum { MAX_ROOT_STEPS = 20 };

static otr_tie_query query_at(const otr_level *level, int32_t i, int32_t group)
{
    return (otr_tie_query){otr_level_site(level, i), group, 0};
}

/* A margin spans a few cells: it is a multiple of what its site lacks to reach the next centroid,
 * but no wider than those of the sites that it covers, as seen from its centroid. */
static void find_margins(otr_centroid_tree *tree, double *margins, otr_tie *ties)
{
    const otr_level *sample = tree->level;
    for (int32_t k = 0; k < sample->n; k++) {
        otr_tie tie = otr_centroid_tree_first_tie(tree, query_at(sample, k, k), INFINITY);
        margins[k] = tie.cell >= 0 ? MARGIN * otr_max(tie.weight - sample->weights[k], 0) : 0;
    }
    otr_centroid_tree_set_margins(tree, margins);
    for (int32_t k = 0; k < sample->n; k++) {
        double weight = sample->weights[k];
        int32_t count = otr_centroid_tree_list_ties(tree, query_at(sample, k, k), weight, ties);
        for (int32_t j = 0; j < count; j++) {
            double *margin = &margins[ties[j].cell];
            *margin = otr_min(*margin, margins[k] + otr_max(ties[j].weight - weight, 0));
        }
    }
    otr_centroid_tree_set_margins(tree, margins);
}

/* The sum is convex and rises with w, so Newton's method descends to the root from above. */
static double soft_minimum(const otr_centroid_tree *tree, otr_tie_query query, otr_tie *ties)
{
    double weight = otr_centroid_tree_first_tie(tree, query, INFINITY).weight;
    int32_t count = otr_centroid_tree_list_ties(tree, query, weight, ties);
    for (int step = 0; step < MAX_ROOT_STEPS; step++) {
        double sum = 0;
        double slope = 0;
        for (int32_t k = 0; k < count; k++) {
            double margin = tree->margins[ties[k].cell];
            double part = otr_max(0, 1 - (ties[k].weight - weight) / margin);
            sum += part * part * part;
            slope += 3 * part * part / margin;
        }
        if (!(sum > 1 + 1e-9 && slope > 0)) {
            break;
        }
        weight -= (sum - 1) / slope;
    }
    return weight;
}

static otreg_status interpolate(otr_level *level, const otr_level *sample, int32_t *group,
                                double *margins, otr_tie *ties)
{
    for (int32_t k = 0; k < sample->n; k++) {
        group[k] = sample->masses[k] > 0 ? k : OTR_NO_GROUP;
    }
    otr_centroid_tree tree;
    OTR_TRY(otr_centroid_tree_init(&tree, sample, group));
    find_margins(&tree, margins, ties);
    for (int32_t i = 0; i < level->n; i++) {
        level->weights[i] = soft_minimum(&tree, query_at(level, i, OTR_NO_GROUP), ties);
    }
    otr_centroid_tree_release(&tree);
    return OTREG_OK;
}

otreg_status otr_interpolate(otr_level *level, const otr_level *sample)
{
    int32_t *group = OTR_ALLOCATE(int32_t, sample->n);
    double *margins = OTR_ALLOCATE(double, sample->n);
    otr_tie *ties = OTR_ALLOCATE(otr_tie, sample->n);
    otreg_status status = group && margins && ties
                              ? interpolate(level, sample, group, margins, ties)
                              : OTR_NO_MEMORY("a match");
    free(group);
    free(margins);
    free(ties);
    return status;
}
