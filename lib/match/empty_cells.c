/* A nearly empty site takes mass from a donor: the cell at whose centroid c it ties first. Alone it
 * would get half of that cell. Several recipients all tie at c, which leaves nothing to those amid
 * the others, so each gives up s |a - donor|^2 of its weight. It then owns the point
 * c + s (a - donor), and s is chosen to keep these points well inside the donor's cell. */
#include "match/empty_cells.h"

#include "base/error.h"
#include "base/memory.h"
#include "match/centroid_tree.h"

/* Of its target. Newton's step for a smaller cell is far too long. */
#define NEARLY_EMPTY 1e-2
/* Keeps the points that recipients own in the inner half of the donor. */
#define MAX_SPREAD_FACTOR 0.5
enum { MAX_IDLE_ROUNDS = 8 }; /* by which the spread factor has fallen to 1e-7 */

typedef struct filling {
    otr_level *level;
    int32_t *group;       /* OTR_NO_GROUP for a recipient */
    int32_t *donor;       /* of each recipient; -1 for other sites */
    double *spread;       /* s, for each donor, if its recipients may fill the whole cell */
    double spread_factor; /* the part of that which they get */
    otr_polytopes cell;
} filling;

static double least_mass_of(const otr_level *level, int32_t i)
{
    return NEARLY_EMPTY * otr_min(level->targets[i], level->mean_target);
}

static bool is_nearly_empty(const otr_level *level, const double *masses, int32_t i)
{
    return masses[i] < least_mass_of(level, i);
}

int32_t otr_count_nearly_empty(const otr_level *level, const double *before)
{
    int32_t count = 0;
    for (int32_t i = 0; i < level->n; i++) {
        count += is_nearly_empty(level, level->masses, i) &&
                 !(before && level->masses[i] >= before[i] / 2);
    }
    return count;
}

/* Lowers the donor's s until the recipient's offset, forwards and backwards, stays within the cell.
 */
static otreg_status limit_spread(filling *plan, int32_t recipient, int32_t donor)
{
    const otr_level *level = plan->level;
    otr_polytopes *cell = &plan->cell;
    otr_polytopes_clear(cell, level->problem->dimension);
    OTR_TRY(otr_transport_append_cell(level->transport, donor, OTR_WITHIN_HULL, cell));
    otr_coords offset = otr_level_offset(level, donor, recipient);
    double distance = otr_coords_length(offset);
    double ahead = 0;
    double behind = 0;
    for (int32_t k = 0; k < cell->n_vertices; k++) {
        otr_coords arm = otr_coords_minus(otr_coords_at(cell->dimension, cell->vertices, k),
                                          otr_level_centroid(level, donor));
        ahead = otr_max(ahead, otr_coords_dot(arm, offset) / distance);
        behind = otr_max(behind, -otr_coords_dot(arm, offset) / distance);
    }
    plan->spread[donor] = otr_min(plan->spread[donor], otr_min(ahead, behind) / distance);
    return OTREG_OK;
}

static otreg_status find_donors(filling *plan, const otr_centroid_tree *tree)
{
    otr_level *level = plan->level;
    for (int32_t i = 0; i < level->n; i++) {
        if (plan->group[i] == OTR_NO_GROUP) {
            /* Skips small donors; those emptied are repaired in the next round. */
            otr_tie_query query = {otr_level_site(level, i), OTR_NO_GROUP,
                                   10 * least_mass_of(level, i)};
            otr_tie tie = otr_centroid_tree_first_tie(tree, query, INFINITY);
            plan->donor[i] = tie.cell;
            if (tie.cell >= 0) {
                level->weights[i] = tie.weight;
                OTR_TRY(limit_spread(plan, i, tie.cell));
            }
        }
    }
    return OTREG_OK;
}

static otreg_status raise_weights(filling *plan)
{
    otr_level *level = plan->level;
    for (int32_t i = 0; i < level->n; i++) {
        plan->group[i] = is_nearly_empty(level, level->masses, i) ? OTR_NO_GROUP : 0;
        plan->donor[i] = -1;
        plan->spread[i] = INFINITY;
    }
    otr_centroid_tree tree;
    OTR_TRY(otr_centroid_tree_init(&tree, level, plan->group));
    otreg_status status = find_donors(plan, &tree);
    otr_centroid_tree_release(&tree);
    for (int32_t i = 0; status == OTREG_OK && i < level->n; i++) {
        if (plan->donor[i] >= 0) {
            double distance = otr_coords_length(otr_level_offset(level, plan->donor[i], i));
            double shift =
                otr_min(plan->spread[plan->donor[i]] * distance, level->problem->diameter);
            level->weights[i] -= plan->spread_factor * shift * distance;
        }
    }
    return status;
}

static otreg_status fill_in_rounds(filling *plan, int32_t max_rounds)
{
    int32_t fewest = otr_count_nearly_empty(plan->level, NULL);
    int32_t idle = 0;
    for (int32_t round = 0; fewest > 0 && round < max_rounds && idle < MAX_IDLE_ROUNDS; round++) {
        OTR_TRY(raise_weights(plan));
        OTR_TRY(otr_level_evaluate(plan->level));
        int32_t count = otr_count_nearly_empty(plan->level, NULL);
        idle = count < fewest ? 0 : idle + 1;
        fewest = count < fewest ? count : fewest;
        /* The mass may fill only a small part of a donor's cell. */
        plan->spread_factor =
            idle ? plan->spread_factor / 8 : otr_min(2 * plan->spread_factor, MAX_SPREAD_FACTOR);
    }
    return OTREG_OK;
}

otreg_status otr_fill_empty_cells(otr_level *level, int32_t max_rounds)
{
    filling plan = {level,
                    OTR_ALLOCATE(int32_t, level->n),
                    OTR_ALLOCATE(int32_t, level->n),
                    OTR_ALLOCATE(double, level->n),
                    MAX_SPREAD_FACTOR,
                    {0}};
    otreg_status status = plan.group && plan.donor && plan.spread
                              ? fill_in_rounds(&plan, max_rounds)
                              : OTR_NO_MEMORY("a match");
    free(plan.group);
    free(plan.donor);
    free(plan.spread);
    otr_polytopes_release(&plan.cell);
    return status;
}
