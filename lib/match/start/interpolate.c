/* A site's weight w is a soft minimum of those, t_k, at which it ties at the sample's centroids:
 *
 *     sum over k of max(0, 1 - (t_k - w) / margin_k)^3 = 1.
 *
 * This makes xi a smooth, convex function of the site. So each cell holds a mean of nearby
 * centroids, and sites near a gap in the prior fall to the side that suits them. */
#include "match/start/interpolate.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "match/centroid_tree.h"

/* Narrower margins leave the weights rough, and wider ones blur the sample's match. */
#define MARGIN 8.0
enum { MAX_ROOT_STEPS = 20, SITES_PER_BLOCK = 1024 };

typedef struct interpolation {
    otr_level *level;
    otr_centroid_tree tree;
    int32_t *group;
    double *margins;
    otr_tie *ties; /* room for all of the sample, for each worker */
} interpolation;

static otr_tie_query query_at(const otr_level *level, int32_t i, int32_t group)
{
    return (otr_tie_query){otr_level_site(level, i), group, 0};
}

/* A margin spans a few cells: it is a multiple of what its site lacks to reach the next centroid.
 */
static void find_widest_margins(void *context, otr_block block)
{
    const interpolation *work = context;
    const otr_level *sample = work->tree.level;
    for (int32_t k = block.begin; k < block.end; k++) {
        otr_tie tie = otr_centroid_tree_first_tie(&work->tree, query_at(sample, k, k), INFINITY);
        work->margins[k] = tie.cell >= 0 ? MARGIN * otr_max(tie.weight - sample->weights[k], 0) : 0;
    }
}

/* None is wider than those of the sites that it covers, as seen from its centroid. */
static void narrow_margins(otr_centroid_tree *tree, double *margins, otr_tie *ties)
{
    const otr_level *sample = tree->level;
    otr_centroid_tree_set_margins(tree, margins);
    for (int32_t k = 0; k < sample->n; k++) {
        double weight = sample->weights[k];
        int32_t count =
            otr_centroid_tree_list_ties(tree, query_at(sample, k, k), &(double){weight}, ties);
        for (int32_t j = 0; j < count; j++) {
            double *margin = &margins[ties[j].cell];
            *margin = otr_min(*margin, margins[k] + otr_max(ties[j].weight - weight, 0));
        }
    }
    otr_centroid_tree_set_margins(tree, margins);
}

/* Sites of one group tie at about the same centroids, so that of the group's own site bounds the
 * least tie well, and one search lists all that matter. The sum is convex and rises with w, so
 * Newton's method descends to the root from above. */
static double soft_minimum(const otr_centroid_tree *tree, otr_tie_query query, int32_t guess,
                           otr_tie *ties)
{
    double weight = otr_centroid_tree_tie_at(tree, &query, guess);
    int32_t count = otr_centroid_tree_list_ties(tree, query, &weight, ties);
    for (int step = 0; step < MAX_ROOT_STEPS; step++) {
        double sum = 0;
        double slope = 0;
        int32_t n_left = 0;
        for (int32_t k = 0; k < count; k++) {
            double margin = tree->margins[ties[k].cell];
            double part = 1 - (ties[k].weight - weight) / margin;
            if (part > 0) { /* the others stay 0 as w falls */
                sum += part * part * part;
                slope += 3 * part * part / margin;
                ties[n_left++] = ties[k];
            }
        }
        count = n_left;
        if (!(sum > 1 + 1e-9 && slope > 0)) {
            break;
        }
        weight -= (sum - 1) / slope;
    }
    return weight;
}

static void interpolate_block(void *context, otr_block block)
{
    const interpolation *work = context;
    otr_tie *ties = work->ties + (size_t)block.worker * (size_t)work->tree.level->n;
    for (int32_t i = block.begin; i < block.end; i++) {
        otr_tie_query query = query_at(work->level, i, OTR_NO_GROUP);
        int32_t guess = work->level->space.communicator /* whose groups are not the sample's */
                            ? otr_centroid_tree_first_tie(&work->tree, query, INFINITY).cell
                            : i / OTR_SAMPLE_STRIDE;
        work->level->weights[i] = soft_minimum(&work->tree, query, guess >= 0 ? guess : 0, ties);
    }
}

static otreg_status interpolate(interpolation *work, const otr_level *sample, int32_t threads)
{
    for (int32_t k = 0; k < sample->n; k++) {
        work->group[k] = sample->masses[k] > 0 ? k : OTR_NO_GROUP;
    }
    OTR_TRY(otr_centroid_tree_init(&work->tree, sample, work->group));
    otr_for_blocks(threads, sample->n, SITES_PER_BLOCK, find_widest_margins, work);
    narrow_margins(&work->tree, work->margins, work->ties);
    otr_for_blocks(threads, work->level->n, SITES_PER_BLOCK, interpolate_block, work);
    otr_centroid_tree_release(&work->tree);
    return OTREG_OK;
}

otreg_status otr_interpolate(otr_level *level, const otr_level *sample)
{
    int32_t threads = otr_transport_space(sample->transport)->threads;
    int32_t n_workers = (int32_t)otr_min(threads, otr_block_count(level->n + 1, SITES_PER_BLOCK));
    interpolation work = {.level = level,
                          .group = OTR_ALLOCATE(int32_t, sample->n),
                          .margins = OTR_ALLOCATE(double, sample->n),
                          .ties = OTR_ALLOCATE(otr_tie, (size_t)n_workers * (size_t)sample->n)};
    otreg_status status = work.group && work.margins && work.ties
                              ? interpolate(&work, sample, n_workers)
                              : OTR_NO_MEMORY("a match");
    free(work.group);
    free(work.margins);
    free(work.ties);
    return status;
}
