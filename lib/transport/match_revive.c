/* Each starved site becomes the guest of the cell at whose anchor it ties first. Alone it would get
 * half of that cell. Several guests all tie at the anchor c, which leaves nothing to those amid the
 * others, so each gives up s |a - host|^2 of its weight. It then owns the point c + s (a - host),
 * and s is chosen to keep these points well inside the host's cell. */
#include "transport/match_revive.h"

#include "base/error.h"
#include "base/memory.h"
#include "transport/match_anchors.h"

#define STARVED 1e-2
enum { MAX_IDLE_ROUNDS = 8 };

typedef struct seating {
    const otr_level *hosts;
    otr_level *guests;
    int32_t *team;   /* of each host: OTR_NO_TEAM if it is starved itself */
    double *spread;  /* s, for each host */
    int32_t *host;   /* of each guest; -1 for a site that needs none */
    double boldness; /* the part of the host's cell over which the guests spread */
} seating;

static bool is_starved(const otr_level *level, const double *before, int32_t i)
{
    double due = before ? otr_min(before[i], level->targets[i]) : level->targets[i];
    return level->masses[i] < STARVED * due;
}

int32_t otr_count_starved(const otr_level *level, const double *before)
{
    int32_t count = 0;
    for (int32_t i = 0; i < level->n; i++) {
        count += is_starved(level, before, i);
    }
    return count;
}

static otr_point offset_from_host(const seating *plan, int32_t guest)
{
    return otr_minus(otr_point_at(plan->guests->sites, guest),
                     otr_point_at(plan->hosts->sites, plan->host[guest]));
}

/* Lowers the host's s until the guest's offset, forwards and backwards, stays within the cell. */
static otreg_status limit_spread(seating *plan, const otr_anchors *anchors, int32_t guest)
{
    int32_t host = plan->host[guest];
    int32_t n_vertices;
    const double *vertices;
    const int32_t *neighbours;
    OTR_TRY(otreg_transport_get_cell(plan->hosts->transport, host, &n_vertices, &vertices,
                                     &neighbours));
    otr_point offset = offset_from_host(plan, guest);
    double distance = otr_length(offset);
    double ahead = 0;
    double behind = 0;
    for (int32_t k = 0; k < n_vertices; k++) {
        otr_point arm =
            otr_minus(otr_point_at(vertices, k), otr_point_at(anchors->centroids, host));
        ahead = otr_max(ahead, otr_dot(arm, offset) / distance);
        behind = otr_max(behind, -otr_dot(arm, offset) / distance);
    }
    plan->spread[host] = otr_min(plan->spread[host], otr_min(ahead, behind) / distance);
    return OTREG_OK;
}

static otreg_status find_hosts(seating *plan, const otr_anchors *anchors)
{
    otr_level *guests = plan->guests;
    for (int32_t i = 0; i < guests->n; i++) {
        if (plan->host[i] >= 0) {
            otr_point site = otr_point_at(guests->sites, i);
            otr_tie tie = otr_anchors_first_tie(anchors, site, OTR_NO_TEAM, INFINITY);
            plan->host[i] = tie.anchor;
            if (tie.anchor >= 0) {
                guests->weights[i] = tie.weight;
                OTR_TRY(limit_spread(plan, anchors, i));
            }
        }
    }
    return OTREG_OK;
}

/* Seats the guests whose `host` is not -1, and evaluates their level. */
static otreg_status seat(seating *plan)
{
    for (int32_t k = 0; k < plan->hosts->n; k++) {
        plan->spread[k] = INFINITY;
    }
    otr_anchors anchors;
    otreg_status status = otr_anchors_init(&anchors, plan->hosts, plan->team);
    if (status == OTREG_OK) {
        status = find_hosts(plan, &anchors);
    }
    otr_anchors_release(&anchors);
    OTR_TRY(status);
    for (int32_t i = 0; i < plan->guests->n; i++) {
        if (plan->host[i] >= 0) {
            double distance = otr_length(offset_from_host(plan, i));
            double shift =
                otr_min(plan->spread[plan->host[i]] * distance, plan->guests->problem->diameter);
            plan->guests->weights[i] -= plan->boldness * shift * distance;
        }
    }
    return otr_level_evaluate(plan->guests);
}

static otreg_status init_seating(seating *plan, const otr_level *hosts, otr_level *guests)
{
    *plan = (seating){.hosts = hosts,
                      .guests = guests,
                      .team = OTR_ALLOCATE(int32_t, hosts->n),
                      .spread = OTR_ALLOCATE(double, hosts->n),
                      .host = OTR_ALLOCATE_ZEROED(int32_t, guests->n),
                      .boldness = 0.5};
    return plan->team && plan->spread && plan->host ? OTREG_OK : OTR_NO_MEMORY("a match");
}

static void release_seating(seating *plan)
{
    free(plan->team);
    free(plan->spread);
    free(plan->host);
}

static otreg_status revive_in_rounds(seating *plan, const double *before, int32_t max_rounds)
{
    otr_level *level = plan->guests;
    int32_t fewest = otr_count_starved(level, before);
    for (int32_t round = 0, idle = 0; fewest > 0 && round < max_rounds && idle < MAX_IDLE_ROUNDS;
         round++) {
        for (int32_t i = 0; i < level->n; i++) {
            bool starved = is_starved(level, before, i);
            plan->team[i] = starved || level->masses[i] == 0 ? OTR_NO_TEAM : 0;
            plan->host[i] = starved ? 0 : -1;
        }
        OTR_TRY(seat(plan));
        int32_t count = otr_count_starved(level, before);
        if (count < fewest) {
            fewest = count;
        } else {
            idle++;
            plan->boldness /= 8; /* the mass may fill only a small part of the host's cell */
        }
    }
    return OTREG_OK;
}

otreg_status otr_revive(otr_level *level, const double *before, int32_t max_rounds)
{
    seating plan;
    otreg_status status = init_seating(&plan, level, level);
    if (status == OTREG_OK) {
        status = revive_in_rounds(&plan, before, max_rounds);
    }
    release_seating(&plan);
    return status;
}

otreg_status otr_refine(otr_level *level, const otr_level *sample, const int32_t *chosen)
{
    seating plan;
    otreg_status status = init_seating(&plan, sample, level);
    if (status == OTREG_OK) {
        for (int32_t k = 0; k < sample->n; k++) {
            plan.team[k] = sample->masses[k] > 0 ? 0 : OTR_NO_TEAM;
            plan.host[chosen[k]] = sample->masses[k] > 0 ? -1 : 0;
            level->weights[chosen[k]] = sample->weights[k];
        }
        status = seat(&plan);
    }
    release_seating(&plan);
    return status;
}
