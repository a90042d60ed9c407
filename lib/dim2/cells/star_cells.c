#include "dim2/cells/star_cells.h"

#include "dim2/cells/fan.h"
#include "dim2/cells/short_edges.h"
#include "dim2/predicates/lane_points.h"

static inline void follow(const otr_power_diagram *diagram, otr_rings *rings)
{
    for (int lane = 0; lane < OTR_LANES; lane += 2) {
        __builtin_prefetch(diagram->corner +
                           2 * otr_site_ahead(&diagram->mesh, rings->site[0] + lane));
    }
    otr_rings_follow(rings, &diagram->mesh);
}

static inline void load_corners(const otr_power_diagram *diagram, const int32_t edge[OTR_LANES],
                                otr_lane_points *corners)
{
    for (int lane = 0; lane < OTR_LANES; lane++) {
        otr_put_lane(corners, lane, diagram->corner[edge[lane] >> 2]);
    }
}

static inline void load_sites(const otr_power_diagram *diagram, const int32_t site[OTR_LANES],
                              otr_lane_points *points)
{
    for (int lane = 0; lane < OTR_LANES; lane++) {
        otr_put_lane(points, lane, diagram->sites->site[site[lane]].at);
    }
}

/* The corners at which the rings end, and so those at which their first cell edges start. */
static inline void load_last_corners(const otr_power_diagram *diagram, const otr_rings *rings,
                                     otr_lane_points *corners)
{
    int32_t last[OTR_LANES];
    for (int lane = 0; lane < OTR_LANES; lane++) {
        last[lane] = rings->edge[rings->degree[lane] - 1][lane];
    }
    load_corners(diagram, last, corners);
}

typedef struct lane_fans {
    double weight[OTR_LANES], second[OTR_LANES];
    otr_lane_points first, reach;
} lane_fans;

static inline otr_fan fan_in(const lane_fans *fans, int lane)
{
    return (otr_fan){fans->weight[lane], otr_lane(&fans->first, lane), fans->second[lane],
                     otr_lane(&fans->reach, lane)};
}

static inline void put_fan(lane_fans *fans, int lane, otr_fan fan)
{
    fans->weight[lane] = fan.weight;
    fans->second[lane] = fan.second;
    otr_put_lane(&fans->first, lane, fan.first);
    otr_put_lane(&fans->reach, lane, fan.reach);
}

static inline void integrate(const otr_power_diagram *diagram, otr_rings *rings,
                             otr_ring_moments *moments)
{
    follow(diagram, rings);
    otr_lane_points apex, end, before = {{0}, {0}};
    load_last_corners(diagram, rings, &apex);
    lane_fans fans = {.weight = {0}};
    double shortest[OTR_LANES];
    OTR_EACH_LANE (lane) {
        shortest[lane] = INFINITY;
    }
    for (int32_t step = 0; step < rings->n_steps; step++) {
        load_corners(diagram, rings->edge[step], &end);
        OTR_EACH_LANE (lane) {
            otr_point p = otr_lane(&before, lane);
            otr_point q = otr_minus(otr_lane(&end, lane), otr_lane(&apex, lane));
            double weight = otr_cross(p, q) * (step < rings->degree[lane]);
            put_fan(&fans, lane, otr_fan_with(fan_in(&fans, lane), p, q, weight));
            shortest[lane] = otr_min(shortest[lane], otr_dot(otr_minus(q, p), otr_minus(q, p)));
            otr_put_lane(&before, lane, q);
        }
    }
    const otr_frame frame = diagram->domain->frame;
    const double short_square = frame.turned ? INFINITY : diagram->short_square;
    otr_lane_points own;
    load_sites(diagram, rings->site, &own);
    OTR_EACH_LANE (lane) {
        otr_point offset =
            otr_minus(otr_lane(&apex, lane), otr_minus(otr_lane(&own, lane), frame.origin));
        otr_moments cell = otr_fan_moments(fan_in(&fans, lane), offset);
        moments->mass[lane] = cell.mass;
        moments->second[lane] = cell.second;
        rings->unusual[lane] |=
            (shortest[lane] <= short_square) | otr_fan_is_thin(fan_in(&fans, lane), offset, &frame);
    }
}

/* For the lanes whose bits are set at each step. Where a ring starts over, so do its couplings. */
static inline void couple_delicate(const otr_triangulation *mesh, const otr_rings *rings,
                                   const uint32_t *lanes, double (*coupling)[OTR_LANES])
{
    otr_delicate_batch batch = {0};
    for (int32_t step = 0; step < rings->n_steps; step++) {
        for (uint32_t left = lanes[step]; left != 0; left &= left - 1) {
            int lane = __builtin_ctz(left);
            batch.edge[batch.n_edges] = rings->edge[step][lane];
            batch.result[batch.n_edges] = &coupling[step][lane];
            batch.n_edges += !rings->unusual[lane] & (step < rings->degree[lane]);
            if (batch.n_edges == OTR_LANES) {
                otr_delicate_flush(mesh, &batch);
            }
        }
    }
    otr_delicate_flush(mesh, &batch);
    for (int lane = 0; lane < OTR_LANES; lane++) {
        for (int32_t step = rings->degree[lane]; step < rings->n_steps; step++) {
            coupling[step][lane] = coupling[step - rings->degree[lane]][lane];
        }
    }
}

static inline void couple(const otr_power_diagram *diagram, otr_rings *rings,
                          double (*coupling)[OTR_LANES])
{
    follow(diagram, rings);
    otr_lane_points own, rival, start, end;
    load_sites(diagram, rings->site, &own);
    load_last_corners(diagram, rings, &start);
    const double short_square = diagram->short_square;
    uint32_t delicate_at[OTR_MAX_STEPS], any_delicate = 0;
    for (int32_t step = 0; step < rings->n_steps; step++) {
        load_sites(diagram, rings->head[step], &rival);
        load_corners(diagram, rings->edge[step], &end);
        uint32_t delicate = 0;
        OTR_EACH_LANE (lane) {
            otr_point along = otr_minus(otr_lane(&end, lane), otr_lane(&start, lane));
            otr_point apart = otr_minus(otr_lane(&rival, lane), otr_lane(&own, lane));
            coupling[step][lane] = otr_plain_coupling(along, apart);
            rings->unusual[lane] |= otr_dot(along, along) <= short_square; /* perhaps a point */
            delicate |= otr_coupling_is_plain(along, apart, short_square) ? 0 : 1U << lane;
        }
        any_delicate |= delicate_at[step] = delicate;
        start = end;
    }
    if (any_delicate) {
        couple_delicate(&diagram->mesh, rings, delicate_at, coupling);
    }
}

OTR_WIDE static void integrate_wide(const otr_power_diagram *diagram, otr_rings *rings,
                                    otr_ring_moments *moments)
{
    integrate(diagram, rings, moments);
}

OTR_WIDE static void couple_wide(const otr_power_diagram *diagram, otr_rings *rings,
                                 double (*coupling)[OTR_LANES])
{
    couple(diagram, rings, coupling);
}

void otr_ring_cells_integrate(const otr_power_diagram *diagram, otr_rings *rings,
                              otr_ring_moments *moments)
{
    (diagram->mesh.wide ? integrate_wide : integrate)(diagram, rings, moments);
}

void otr_ring_cells_couple(const otr_power_diagram *diagram, otr_rings *rings,
                           double (*coupling)[OTR_LANES])
{
    (diagram->mesh.wide ? couple_wide : couple)(diagram, rings, coupling);
}
