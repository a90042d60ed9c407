#include "match/components.h"

#include "base/error.h"
#include "base/memory.h"
#include "match/component_labels.h"
#include "match/tie_queries.h"

/* A fraction of the largest deficit. Components with less wait, so that the search serves the large
 * ones. */
#define SMALL_DEFICIT 1e-3

otreg_status otr_components_init(otr_components *components, const otr_level *level)
{
    *components = (otr_components){.of_site = OTR_ALLOCATE(int32_t, level->n)};
    return otr_space_agree(&level->space,
                           components->of_site ? OTREG_OK : OTR_NO_MEMORY("a match"));
}

void otr_components_release(otr_components *components)
{
    free(components->of_site);
    free(components->component);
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

enum { DEFICIT, SIZE, MASS, N_SUMS };

/* `pins` finds each component's largest diagonal entry, as the least of the negatives. */
static otreg_status describe(otr_components *components, const otr_level *level, otr_csr theta,
                             double *sums, otr_tie *pins)
{
    for (int32_t k = 0; k < components->count; k++) {
        pins[k] = (otr_tie){-1, INFINITY};
    }
    for (int32_t i = 0; i < level->n; i++) {
        int32_t k = components->of_site[i];
        double *own = sums + N_SUMS * (size_t)k, diagonal = diagonal_of(theta, i);
        own[DEFICIT] += level->targets[i] - level->masses[i];
        own[SIZE] += size_of(components, level, i);
        own[MASS] += level->masses[i];
        pins[k] = -diagonal < pins[k].weight ? (otr_tie){i, -diagonal} : pins[k];
    }
    otr_space_reduce(&level->space, OTR_SUM, N_SUMS * components->count, sums);
    OTR_TRY(otr_keep_least_ties(level, components->count, pins));
    for (int32_t k = 0; k < components->count; k++) {
        const double *own = sums + N_SUMS * (size_t)k;
        components->component[k] =
            (otr_component){own[DEFICIT], own[SIZE], pins[k].cell, own[MASS] > 0};
    }
    return OTREG_OK;
}

otreg_status otr_components_find(otr_components *components, const otr_level *level,
                                 const otr_laplacian *laplacian)
{
    double error = otr_largest_error(&level->space, level->masses, level->targets);
    components->full_size = otr_min(otr_max(error, level->problem->tolerance), level->mean_target);
    OTR_TRY(otr_label_components(level, laplacian, error, components->of_site, &components->count));
    double *sums = OTR_ALLOCATE_ZEROED(double, N_SUMS *(size_t)components->count);
    otr_tie *pins = OTR_ALLOCATE_ZEROED(otr_tie, components->count);
    bool fits =
        sums && pins && OTR_RESERVE(components->component, components->capacity, components->count);
    otreg_status status =
        otr_space_agree(&level->space, fits ? OTREG_OK : OTR_NO_MEMORY("a match"));
    if (status == OTREG_OK) {
        status = describe(components, level, laplacian->theta, sums, pins);
    }
    free(sums);
    free(pins);
    return status;
}

otreg_status otr_count_unbalanced_components(const otr_level *level, int32_t *count)
{
    otr_laplacian laplacian;
    OTR_TRY(otr_transport_view_laplacian(level->transport, &laplacian));
    otr_components components;
    otreg_status status = otr_components_init(&components, level);
    if (status == OTREG_OK) {
        status = otr_components_find(&components, level, &laplacian);
    }
    *count = 0;
    for (int32_t k = 0; status == OTREG_OK && k < components.count; k++) {
        const otr_component *own = &components.component[k];
        *count += own->has_mass && fabs(own->deficit) > level->mean_target / 4;
    }
    otr_components_release(&components);
    return status;
}

double otr_components_share(const otr_components *components, const otr_level *level, int32_t site)
{
    const otr_component *component = &components->component[components->of_site[site]];
    return component->deficit * (size_of(components, level, site) / component->size);
}

/* For each component: how far it must rise to reach another, and which. */
typedef struct shift_plan {
    const otr_components *components;
    const otr_level *level;
    int32_t *group;
    otr_tie_queries queries;
    otr_tie *crossings; /* with the rise as the weight, on the rank of the cell that is reached */
    double *rise, *to;  /* on all ranks; negative for none */
} shift_plan;

static otreg_status list_queries(shift_plan *plan)
{
    const otr_components *components = plan->components;
    const otr_level *level = plan->level;
    double largest = 0;
    for (int32_t k = 0; k < components->count; k++) {
        largest = otr_max(largest, components->component[k].deficit);
        plan->crossings[k] = (otr_tie){-1, INFINITY};
    }
    for (int32_t i = 0; i < level->n; i++) {
        int32_t own = components->of_site[i];
        plan->group[i] = level->masses[i] > 0 ? own : OTR_NO_GROUP;
        if (components->component[own].deficit > SMALL_DEFICIT * largest) {
            otr_tie_queries_add(&plan->queries, level, i, own, 0);
        }
    }
    return otr_tie_queries_gather(&plan->queries, level);
}

static otreg_status find_crossings(shift_plan *plan)
{
    otr_centroid_tree tree;
    OTR_TRY(otr_centroid_tree_init(&tree, plan->level, plan->group));
    for (int32_t k = 0; k < plan->queries.n; k++) {
        const otr_packed_query *query = &plan->queries.at[k];
        otr_tie *crossing = &plan->crossings[(int32_t)query->group];
        otr_tie tie = otr_centroid_tree_first_tie(&tree, otr_unpack_query(query),
                                                  query->weight + crossing->weight);
        *crossing = tie.cell >= 0 ? (otr_tie){tie.cell, tie.weight - query->weight} : *crossing;
    }
    otr_centroid_tree_release(&tree);
    const int32_t count = plan->components->count;
    OTR_TRY(otr_keep_least_ties(plan->level, count, plan->crossings));
    for (int32_t k = 0; k < count; k++) {
        otr_tie crossing = plan->crossings[k];
        plan->rise[k] = crossing.cell >= 0 ? crossing.weight : -INFINITY;
        plan->to[k] = crossing.cell >= 0 ? plan->components->of_site[crossing.cell] : -1;
    }
    otr_space_reduce(&plan->level->space, OTR_MAX, count, plan->rise);
    otr_space_reduce(&plan->level->space, OTR_MAX, count, plan->to);
    return OTREG_OK;
}

/* Two components that both rise would not meet, so the one that another approaches stays. */
static void keep_targets_fixed(int32_t count, double *to)
{
    for (int32_t k = 0; k < count; k++) {
        int32_t other = (int32_t)to[k];
        if (other >= 0 && to[other] >= 0) {
            to[other > k ? other : k] = -1;
        }
    }
}

static otreg_status plan_shifts(shift_plan *plan, double *change)
{
    bool fits = plan->group && plan->crossings && plan->rise && plan->to;
    OTR_TRY(otr_space_agree(&plan->level->space, fits ? OTREG_OK : OTR_NO_MEMORY("a match")));
    OTR_TRY(list_queries(plan));
    OTR_TRY(find_crossings(plan));
    keep_targets_fixed(plan->components->count, plan->to);
    for (int32_t i = 0; i < plan->level->n; i++) {
        int32_t own = plan->components->of_site[i];
        change[i] = plan->to[own] >= 0 ? plan->rise[own] : 0;
    }
    return OTREG_OK;
}

otreg_status otr_components_plan_shift(const otr_components *components, const otr_level *level,
                                       double *change)
{
    shift_plan plan = {.components = components,
                       .level = level,
                       .group = OTR_ALLOCATE(int32_t, level->n),
                       .crossings = OTR_ALLOCATE_ZEROED(otr_tie, components->count),
                       .rise = OTR_ALLOCATE_ZEROED(double, components->count),
                       .to = OTR_ALLOCATE_ZEROED(double, components->count)};
    otreg_status status = plan_shifts(&plan, change);
    free(plan.group);
    free(plan.queries.at);
    free(plan.crossings);
    free(plan.rise);
    free(plan.to);
    return status;
}
