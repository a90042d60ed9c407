/* A nearly empty site takes mass from a donor: the cell at whose centroid c it ties first. Alone it
 * would get half of that cell. Several recipients all tie at c, which leaves nothing to those amid
 * the others, so each gives up s |a - donor|^2 of its weight. It then owns the point
 * c + s (a - donor), and s is chosen to keep these points well inside the donor's cell. */
#include "match/empty_cells.h"

#include "base/error.h"
#include "base/memory.h"
#include "match/tie_queries.h"

/* The fraction of its target below which a cell is nearly empty.
 * Newton's step for a smaller cell is far too long. */
#define NEARLY_EMPTY 1e-2
/* Keeps the points that recipients own in the inner half of the donor. */
#define MAX_SPREAD_FACTOR 0.5

/* A donor has this many times its recipient's least mass, so that as a rule both keep enough. */
#define DONOR_SURPLUS 10
enum { MAX_IDLE_ROUNDS = 8 }; /* by which the spread factor has fallen to 1e-7 */

typedef struct filling {
    otr_level *level;
    int32_t *group; /* OTR_NO_GROUP for a recipient */
    otr_tie_queries recipients;
    otr_tie *ties;        /* of each recipient, if its donor is on this rank */
    double *weights;      /* their new ones */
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

int64_t otr_count_nearly_empty(const otr_level *level, const double *before)
{
    int32_t count = 0;
    for (int32_t i = 0; i < level->n; i++) {
        count += is_nearly_empty(level, level->masses, i) &&
                 !(before && level->masses[i] >= before[i] / 2);
    }
    return (int64_t)otr_space_sum(&level->space, count);
}

static otr_coords offset_from(const filling *plan, int32_t donor, int32_t recipient)
{
    otr_coords offset =
        otr_coords_minus(plan->recipients.at[recipient].site, otr_level_site(plan->level, donor));
    return otr_shortest_offset(plan->level->problem->prior, offset);
}

/* Lowers the donor's s until the recipient's offset, forwards and backwards, stays within the cell.
 */
static otreg_status limit_spread(filling *plan, int32_t recipient, int32_t donor)
{
    const otr_level *level = plan->level;
    otr_polytopes *cell = &plan->cell;
    otr_polytopes_clear(cell, level->problem->dimension);
    OTR_TRY(otr_transport_append_cell(level->transport, donor, OTR_WITHIN_HULL, cell));
    otr_coords offset = offset_from(plan, donor, recipient);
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

static otreg_status list_recipients(filling *plan)
{
    otr_level *level = plan->level;
    plan->recipients.n = 0;
    for (int32_t i = 0; i < level->n; i++) {
        plan->group[i] = is_nearly_empty(level, level->masses, i) ? OTR_NO_GROUP : 0;
        plan->spread[i] = INFINITY;
        if (plan->group[i] == OTR_NO_GROUP) {
            /* Skips small donors; those emptied are repaired in the next round. */
            otr_tie_queries_add(&plan->recipients, level, i, OTR_NO_GROUP,
                                DONOR_SURPLUS * least_mass_of(level, i));
        }
    }
    OTR_TRY(otr_tie_queries_gather(&plan->recipients, level));
    free(plan->ties);
    free(plan->weights);
    plan->ties = OTR_ALLOCATE_ZEROED(otr_tie, plan->recipients.n);
    plan->weights = OTR_ALLOCATE(double, plan->recipients.n);
    return otr_space_agree(&level->space,
                           plan->ties && plan->weights ? OTREG_OK : OTR_NO_MEMORY("a match"));
}

static otreg_status find_donors(filling *plan)
{
    otr_centroid_tree tree;
    OTR_TRY(otr_centroid_tree_init(&tree, plan->level, plan->group));
    for (int32_t k = 0; k < plan->recipients.n; k++) {
        plan->ties[k] =
            otr_centroid_tree_first_tie(&tree, otr_unpack_query(&plan->recipients.at[k]), INFINITY);
    }
    otr_centroid_tree_release(&tree);
    otreg_status status = otr_keep_least_ties(plan->level, plan->recipients.n, plan->ties);
    for (int32_t k = 0; status == OTREG_OK && k < plan->recipients.n; k++) {
        status = plan->ties[k].cell >= 0 ? limit_spread(plan, k, plan->ties[k].cell) : OTREG_OK;
    }
    return otr_space_agree(&plan->level->space, status);
}

static otreg_status raise_weights(filling *plan)
{
    otr_level *level = plan->level;
    const otr_tie_queries *recipients = &plan->recipients;
    OTR_TRY(list_recipients(plan));
    OTR_TRY(find_donors(plan));
    for (int32_t k = 0; k < recipients->n; k++) {
        otr_tie tie = plan->ties[k];
        plan->weights[k] = -INFINITY;
        if (tie.cell >= 0) {
            double distance = otr_coords_length(offset_from(plan, tie.cell, k));
            double shift = otr_min(plan->spread[tie.cell] * distance, level->problem->diameter);
            plan->weights[k] = tie.weight - plan->spread_factor * shift * distance;
        }
    }
    otr_space_reduce(&level->space, OTR_MAX, recipients->n, plan->weights);
    for (int32_t k = recipients->first_own; k < recipients->first_own + recipients->n_own; k++) {
        if (plan->weights[k] > -INFINITY) {
            level->weights[(int32_t)recipients->at[k].index] = plan->weights[k];
        }
    }
    return OTREG_OK;
}

static otreg_status fill_in_rounds(filling *plan, int32_t max_rounds)
{
    int64_t fewest = otr_count_nearly_empty(plan->level, NULL);
    int32_t idle = 0;
    for (int32_t round = 0; fewest > 0 && round < max_rounds && idle < MAX_IDLE_ROUNDS; round++) {
        OTR_TRY(raise_weights(plan));
        OTR_TRY(otr_level_evaluate(plan->level));
        int64_t count = otr_count_nearly_empty(plan->level, NULL);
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
    filling plan = {.level = level,
                    .group = OTR_ALLOCATE(int32_t, level->n),
                    .spread = OTR_ALLOCATE(double, level->n),
                    .spread_factor = MAX_SPREAD_FACTOR};
    otreg_status status = otr_space_agree(
        &level->space, plan.group && plan.spread ? OTREG_OK : OTR_NO_MEMORY("a match"));
    if (status == OTREG_OK) {
        status = fill_in_rounds(&plan, max_rounds);
    }
    free(plan.group);
    free(plan.recipients.at);
    free(plan.ties);
    free(plan.weights);
    free(plan.spread);
    otr_polytopes_release(&plan.cell);
    return status;
}
