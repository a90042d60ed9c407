/* Each starved site becomes the guest of the cell at whose anchor it ties first. Alone it would get
 * half of that cell. Several guests all tie at the anchor c, which leaves nothing to those amid the
 * others, so each gives up s |a - host|^2 of its weight. It then owns the point c + s (a - host),
 * and s is chosen to keep these points well inside the host's cell. */
#include "match/revive.h"

#include "base/error.h"
#include "base/memory.h"
#include "match/anchors.h"

#define STARVED 1e-2
#define MAX_BOLDNESS 0.5
enum { MAX_IDLE_ROUNDS = 8 };

typedef struct seating {
    otr_level *level;
    int32_t *team;   /* OTR_NO_TEAM for a guest */
    int32_t *host;   /* of each guest; -1 for other sites */
    double *spread;  /* s, for each host, if its guests may fill the whole cell */
    double boldness; /* the part of that which they get */
} seating;

static double starving_mass(const otr_level *level, int32_t i)
{
    return STARVED * otr_min(level->targets[i], level->mean_target);
}

static bool is_starved(const otr_level *level, const double *masses, int32_t i)
{
    return masses[i] < starving_mass(level, i);
}

int32_t otr_count_starved(const otr_level *level, const double *before)
{
    int32_t count = 0;
    for (int32_t i = 0; i < level->n; i++) {
        count += is_starved(level, level->masses, i) && !(before && is_starved(level, before, i));
    }
    return count;
}

/* Lowers the host's s until the guest's offset, forwards and backwards, stays within the cell. */
static otreg_status limit_spread(seating *plan, int32_t guest, int32_t host)
{
    const otr_level *level = plan->level;
    int32_t n_vertices;
    const double *vertices;
    const int32_t *across;
    OTR_TRY(otreg_transport_get_cell(level->transport, host, &n_vertices, &vertices, &across));
    otr_point offset = otr_level_offset(level, host, guest);
    double distance = otr_length(offset);
    double ahead = 0;
    double behind = 0;
    for (int32_t k = 0; k < n_vertices; k++) {
        otr_point arm = otr_minus(otr_point_at(vertices, k), otr_point_at(level->centroids, host));
        ahead = otr_max(ahead, otr_dot(arm, offset) / distance);
        behind = otr_max(behind, -otr_dot(arm, offset) / distance);
    }
    plan->spread[host] = otr_min(plan->spread[host], otr_min(ahead, behind) / distance);
    return OTREG_OK;
}

static otreg_status find_hosts(seating *plan, const otr_anchors *anchors)
{
    otr_level *level = plan->level;
    for (int32_t i = 0; i < level->n; i++) {
        if (plan->team[i] == OTR_NO_TEAM) {
            /* Cells too small to feed it are overrun, and become guests in the next round. */
            otr_seeker seeker = {otr_point_at(level->sites, i), OTR_NO_TEAM,
                                 10 * starving_mass(level, i)};
            otr_tie tie = otr_anchors_first_tie(anchors, seeker, INFINITY);
            plan->host[i] = tie.anchor;
            if (tie.anchor >= 0) {
                level->weights[i] = tie.weight;
                OTR_TRY(limit_spread(plan, i, tie.anchor));
            }
        }
    }
    return OTREG_OK;
}

static otreg_status seat_guests(seating *plan)
{
    otr_level *level = plan->level;
    for (int32_t i = 0; i < level->n; i++) {
        plan->team[i] = is_starved(level, level->masses, i) ? OTR_NO_TEAM : 0;
        plan->host[i] = -1;
        plan->spread[i] = INFINITY;
    }
    otr_anchors anchors;
    OTR_TRY(otr_anchors_init(&anchors, level, plan->team));
    otreg_status status = find_hosts(plan, &anchors);
    otr_anchors_release(&anchors);
    for (int32_t i = 0; status == OTREG_OK && i < level->n; i++) {
        if (plan->host[i] >= 0) {
            double distance = otr_length(otr_level_offset(level, plan->host[i], i));
            double shift =
                otr_min(plan->spread[plan->host[i]] * distance, level->problem->diameter);
            level->weights[i] -= plan->boldness * shift * distance;
        }
    }
    return status;
}

static otreg_status revive_in_rounds(seating *plan, int32_t max_rounds)
{
    int32_t fewest = otr_count_starved(plan->level, NULL);
    int32_t idle = 0;
    for (int32_t round = 0; fewest > 0 && round < max_rounds && idle < MAX_IDLE_ROUNDS; round++) {
        OTR_TRY(seat_guests(plan));
        OTR_TRY(otr_level_evaluate(plan->level));
        int32_t count = otr_count_starved(plan->level, NULL);
        idle = count < fewest ? 0 : idle + 1;
        fewest = count < fewest ? count : fewest;
        /* The mass may fill only a small part of a host's cell. */
        plan->boldness = idle ? plan->boldness / 8 : otr_min(2 * plan->boldness, MAX_BOLDNESS);
    }
    return OTREG_OK;
}

otreg_status otr_revive(otr_level *level, int32_t max_rounds)
{
    seating plan = {level, OTR_ALLOCATE(int32_t, level->n), OTR_ALLOCATE(int32_t, level->n),
                    OTR_ALLOCATE(double, level->n), MAX_BOLDNESS};
    otreg_status status = plan.team && plan.host && plan.spread
                              ? revive_in_rounds(&plan, max_rounds)
                              : OTR_NO_MEMORY("a match");
    free(plan.team);
    free(plan.host);
    free(plan.spread);
    return status;
}
