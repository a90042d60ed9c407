#include "match/components.h"

#include "base/error.h"
#include "base/memory.h"
#include "linalg/union_find.h"
#include "match/centroid_tree.h"

/* Newton's step across a weaker edge would be a hundred times as long as the domain. */
#define WEAK_EDGE 1e-2
/* Of the largest deficit. Components with less wait, so that the search serves the large ones. */
#define SMALL_DEFICIT 1e-3

otreg_status otr_components_init(otr_components *components, const otr_level *level)
{
    *components = (otr_components){.of_site = OTR_ALLOCATE(int32_t, level->n),
                                   .component = OTR_ALLOCATE(otr_component, level->n)};
    return components->of_site && components->component ? OTREG_OK : OTR_NO_MEMORY("a match");
}

void otr_components_release(otr_components *components)
{
    free(components->of_site);
    free(components->component);
}

/* An edge counts as lying in a gap if, swept across the whole domain at its present density, it
 * would carry but a small part of the mass that is at stake. */
static void link_cells(const otr_level *level, otr_csr theta, double largest_error, int32_t *parent)
{
    otr_sets_init(level->n, parent);
    for (int32_t i = 0; i < level->n; i++) {
        for (int32_t k = theta.row_start[i]; theta.columns[k] < i; k++) {
            int32_t j = theta.columns[k];
            double distance = otr_coords_length(otr_level_offset(level, i, j));
            double carried = theta.values[k] * distance * level->problem->diameter;
            double at_stake = otr_min(largest_error, otr_min(level->masses[i], level->masses[j]));
            if (carried > WEAK_EDGE * at_stake) {
                otr_sets_unite(parent, i, j);
            }
        }
    }
}

static double diagonal_of(otr_csr theta, int32_t i)
{
    int32_t k = theta.row_start[i];
    while (theta.columns[k] != i) {
        k++;
    }
    return -theta.values[k];
}

/* Even shares keep the largest error least, but a small cell must take less. */
static double size_of(const otr_components *components, const otr_level *level, int32_t site)
{
    return otr_min(level->targets[site] / components->full_size, 1);
}

void otr_components_find(otr_components *components, const otr_level *level, otr_csr theta)
{
    double error = otr_largest_error(level->n, level->masses, level->targets);
    components->full_size = otr_min(otr_max(error, level->problem->tolerance), level->mean_target);
    link_cells(level, theta, error, components->of_site);
    components->count = otr_sets_number(level->n, components->of_site);
    for (int32_t i = 0, n_seen = 0; i < level->n; i++) {
        otr_component *component = &components->component[components->of_site[i]];
        if (components->of_site[i] == n_seen) {
            *component = (otr_component){.pinned = i};
            n_seen++;
        }
        component->deficit += level->targets[i] - level->masses[i];
        component->size += size_of(components, level, i);
        if (diagonal_of(theta, i) > diagonal_of(theta, component->pinned)) {
            component->pinned = i;
        }
    }
}

otreg_status otr_count_unbalanced_components(const otr_level *level, int32_t *count)
{
    otr_laplacian laplacian;
    OTR_TRY(otr_transport_view_laplacian(level->transport, &laplacian));
    otr_components components;
    otreg_status status = otr_components_init(&components, level);
    if (status == OTREG_OK) {
        otr_components_find(&components, level, laplacian.theta);
    }
    *count = 0;
    for (int32_t k = 0; k < components.count; k++) {
        const otr_component *own = &components.component[k];
        *count += level->masses[own->pinned] > 0 && fabs(own->deficit) > level->mean_target / 4;
    }
    otr_components_release(&components);
    return status;
}

double otr_components_share(const otr_components *components, const otr_level *level, int32_t site)
{
    const otr_component *component = &components->component[components->of_site[site]];
    return component->deficit * (size_of(components, level, site) / component->size);
}

/* How far a component must rise to reach another, and which. */
typedef struct crossing {
    double rise;
    int32_t to;
} crossing;

static void find_crossings(const otr_components *components, const otr_centroid_tree *tree,
                           crossing *crossings)
{
    const otr_level *level = tree->level;
    double largest = 0;
    for (int32_t k = 0; k < components->count; k++) {
        largest = otr_max(largest, components->component[k].deficit);
        crossings[k] = (crossing){INFINITY, -1};
    }
    for (int32_t i = 0; i < level->n; i++) {
        int32_t own = components->of_site[i];
        if (components->component[own].deficit > SMALL_DEFICIT * largest) {
            otr_tie_query query = {otr_level_site(level, i), own, 0};
            otr_tie tie =
                otr_centroid_tree_first_tie(tree, query, level->weights[i] + crossings[own].rise);
            if (tie.cell >= 0) {
                crossings[own] =
                    (crossing){tie.weight - level->weights[i], components->of_site[tie.cell]};
            }
        }
    }
}

/* Two components that both rise would not meet, so the one that another approaches stays. */
static void keep_targets_fixed(int32_t count, crossing *crossings)
{
    for (int32_t k = 0; k < count; k++) {
        int32_t to = crossings[k].to;
        if (to >= 0 && crossings[to].to >= 0) {
            crossings[to > k ? to : k].to = -1;
        }
    }
}

static otreg_status plan_shifts(const otr_components *components, const otr_level *level,
                                int32_t *group, crossing *crossings)
{
    for (int32_t i = 0; i < level->n; i++) {
        group[i] = level->masses[i] > 0 ? components->of_site[i] : OTR_NO_GROUP;
    }
    otr_centroid_tree tree;
    OTR_TRY(otr_centroid_tree_init(&tree, level, group));
    find_crossings(components, &tree, crossings);
    otr_centroid_tree_release(&tree);
    keep_targets_fixed(components->count, crossings);
    return OTREG_OK;
}

otreg_status otr_components_plan_shift(const otr_components *components, const otr_level *level,
                                       double *change)
{
    int32_t *group = OTR_ALLOCATE(int32_t, level->n);
    crossing *crossings = OTR_ALLOCATE_ZEROED(crossing, components->count);
    otreg_status status = group && crossings ? plan_shifts(components, level, group, crossings)
                                             : OTR_NO_MEMORY("a match");
    for (int32_t i = 0; status == OTREG_OK && i < level->n; i++) {
        crossing own = crossings[components->of_site[i]];
        change[i] = own.to >= 0 ? own.rise : 0;
    }
    free(group);
    free(crossings);
    return status;
}
