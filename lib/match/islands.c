#include "match/islands.h"

#include "base/error.h"
#include "base/memory.h"
#include "linalg/union_find.h"
#include "match/anchors.h"

otreg_status otr_islands_init(otr_islands *islands, const otr_level *level)
{
    *islands = (otr_islands){.of_site = OTR_ALLOCATE(int32_t, level->n),
                             .island = OTR_ALLOCATE(otr_island, level->n)};
    return islands->of_site && islands->island ? OTREG_OK : OTR_NO_MEMORY("a match");
}

void otr_islands_release(otr_islands *islands)
{
    free(islands->of_site);
    free(islands->island);
}

/* An edge counts as lying in a gap if, swept across the whole domain at its present density, it
 * would carry but a small part of the mass that is at stake. */
static void link_cells(const otr_level *level, otr_csr theta, double largest_error, int32_t *parent)
{
    otr_sets_init(level->n, parent);
    for (int32_t i = 0; i < level->n; i++) {
        for (int32_t k = theta.row_start[i]; theta.columns[k] < i; k++) {
            int32_t j = theta.columns[k];
            double distance = otr_length(otr_level_offset(level, i, j));
            double carried = theta.values[k] * distance * level->problem->diameter;
            double at_stake = otr_min(largest_error, otr_min(level->masses[i], level->masses[j]));
            if (carried > 1e-2 * at_stake) {
                otr_sets_unite(parent, i, j);
            }
        }
    }
}

static double stiffness(otr_csr theta, int32_t i)
{
    int32_t k = theta.row_start[i];
    while (theta.columns[k] != i) {
        k++;
    }
    return -theta.values[k];
}

/* Even shares keep the largest error least, but a small cell cannot bear a whole one. */
static double size_of(const otr_islands *islands, const otr_level *level, int32_t site)
{
    return otr_min(level->targets[site] / islands->full_size, 1);
}

void otr_islands_find(otr_islands *islands, const otr_level *level, otr_csr theta)
{
    double error = otr_largest_error(level->n, level->masses, level->targets);
    islands->full_size = otr_min(otr_max(error, level->problem->tolerance), level->mean_target);
    link_cells(level, theta, error, islands->of_site);
    islands->count = otr_sets_number(level->n, islands->of_site);
    for (int32_t i = 0, n_seen = 0; i < level->n; i++) {
        otr_island *island = &islands->island[islands->of_site[i]];
        if (islands->of_site[i] == n_seen) {
            *island = (otr_island){.stiffest = i};
            n_seen++;
        }
        island->deficit += level->targets[i] - level->masses[i];
        island->size += size_of(islands, level, i);
        if (stiffness(theta, i) > stiffness(theta, island->stiffest)) {
            island->stiffest = i;
        }
    }
}

double otr_islands_burden(const otr_islands *islands, const otr_level *level, int32_t site)
{
    const otr_island *island = &islands->island[islands->of_site[site]];
    return island->deficit * (size_of(islands, level, site) / island->size);
}

/* How far an island must rise to reach another, and which. */
typedef struct crossing {
    double rise;
    int32_t to;
} crossing;

static void find_crossings(const otr_islands *islands, const otr_anchors *anchors,
                           crossing *crossings)
{
    const otr_level *level = anchors->level;
    double largest = 0;
    for (int32_t k = 0; k < islands->count; k++) {
        largest = otr_max(largest, islands->island[k].deficit);
        crossings[k] = (crossing){INFINITY, -1};
    }
    for (int32_t i = 0; i < level->n; i++) {
        int32_t own = islands->of_site[i];
        if (islands->island[own].deficit > 1e-3 * largest) {
            otr_seeker seeker = {otr_point_at(level->sites, i), own, 0};
            otr_tie tie =
                otr_anchors_first_tie(anchors, seeker, level->weights[i] + crossings[own].rise);
            if (tie.anchor >= 0) {
                crossings[own] =
                    (crossing){tie.weight - level->weights[i], islands->of_site[tie.anchor]};
            }
        }
    }
}

/* Two islands that both rise would not meet, so the one that another aims at stays. */
static void drop_chases(int32_t count, crossing *crossings)
{
    for (int32_t k = 0; k < count; k++) {
        int32_t to = crossings[k].to;
        if (to >= 0 && crossings[to].to >= 0) {
            crossings[to > k ? to : k].to = -1;
        }
    }
}

static otreg_status plan_bridges(const otr_islands *islands, const otr_level *level, int32_t *team,
                                 crossing *crossings)
{
    for (int32_t i = 0; i < level->n; i++) {
        team[i] = level->masses[i] > 0 ? islands->of_site[i] : OTR_NO_TEAM;
    }
    otr_anchors anchors;
    OTR_TRY(otr_anchors_init(&anchors, level, team));
    find_crossings(islands, &anchors, crossings);
    otr_anchors_release(&anchors);
    drop_chases(islands->count, crossings);
    return OTREG_OK;
}

otreg_status otr_islands_bridge(const otr_islands *islands, const otr_level *level, double *change)
{
    int32_t *team = OTR_ALLOCATE(int32_t, level->n);
    crossing *crossings = OTR_ALLOCATE_ZEROED(crossing, islands->count);
    otreg_status status = team && crossings ? plan_bridges(islands, level, team, crossings)
                                            : OTR_NO_MEMORY("a match");
    for (int32_t i = 0; status == OTREG_OK && i < level->n; i++) {
        crossing own = crossings[islands->of_site[i]];
        change[i] = own.to >= 0 ? own.rise : 0;
    }
    free(team);
    free(crossings);
    return status;
}
