#include "dim2/cells/star_cells.h"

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

static inline void integrate(const otr_power_diagram *diagram, otr_stars *stars,
                             otr_star_moments *moments)
{
    otr_follow_cells(diagram, stars);
    otr_lane_points apex, end, before = {{0}, {0}};
    otr_load_last_corners(diagram, stars, &apex);
    lane_fans fans = {.weight = {0}};
    double shortest[OTR_LANES];
    OTR_EACH_LANE (lane) {
        shortest[lane] = INFINITY;
    }
    for (int32_t step = 0; step < stars->n_steps; step++) {
        otr_load_corners(diagram, stars->edge[step], &end);
        OTR_EACH_LANE (lane) {
            otr_point p = otr_lane(&before, lane);
            otr_point q = otr_minus(otr_lane(&end, lane), otr_lane(&apex, lane));
            double weight = otr_cross(p, q) * (step < stars->degree[lane]);
            put_fan(&fans, lane, otr_fan_with(fan_in(&fans, lane), p, q, weight));
            shortest[lane] = otr_min(shortest[lane], otr_dot(otr_minus(q, p), otr_minus(q, p)));
            otr_put_lane(&before, lane, q);
        }
    }
    const otr_frame frame = diagram->domain->frame;
    const double short_square = frame.turned ? INFINITY : diagram->short_square;
    otr_lane_points own;
    otr_load_positions(diagram, stars->site, &own);
    OTR_EACH_LANE (lane) {
        otr_point offset =
            otr_minus(otr_lane(&apex, lane), otr_minus(otr_lane(&own, lane), frame.origin));
        otr_moments cell = otr_fan_moments(fan_in(&fans, lane), offset);
        moments->mass[lane] = cell.mass;
        moments->second[lane] = cell.second;
        otr_put_lane(&moments->apex, lane, otr_lane(&apex, lane));
        otr_put_lane(&moments->first, lane, otr_scaled(otr_lane(&fans.first, lane), 1.0 / 6));
        stars->fallback[lane] |=
            (shortest[lane] <= short_square) | otr_fan_is_thin(fan_in(&fans, lane), offset, &frame);
    }
}

OTR_WIDE static void integrate_wide(const otr_power_diagram *diagram, otr_stars *stars,
                                    otr_star_moments *moments)
{
    integrate(diagram, stars, moments);
}

void otr_star_cells_integrate(const otr_power_diagram *diagram, otr_stars *stars,
                              otr_star_moments *moments)
{
    (diagram->tri.wide ? integrate_wide : integrate)(diagram, stars, moments);
}

bool otr_star_cell(const otr_power_diagram *diagram, const otr_stars *stars, int lane,
                   otr_cell *cell)
{
    int32_t site = stars->site[lane], degree = stars->degree[lane];
    if (stars->fallback[lane] || cell->capacity < OTR_MAX_STEPS) {
        return OTR_RESERVE(cell->edges, cell->capacity, OTR_MAX_STEPS) &&
               otr_power_diagram_get_cell(diagram, site, cell);
    }
    otr_point start = diagram->corner[otr_triangle_of(stars->edge[degree - 1][lane])];
    double shortest = INFINITY;
    for (int32_t step = 0; step < stars->n_steps; step++) { /* a count that can be predicted */
        int32_t edge = stars->edge[step][lane];
        otr_point end = diagram->corner[otr_triangle_of(edge)], along = otr_minus(end, start);
        cell->edges[step] = (otr_cell_edge){start, stars->head[step][lane], edge};
        shortest = otr_min(shortest, otr_dot(along, along));
        start = end;
    }
    otr_point pivot = otr_to_local(&diagram->domain->frame, diagram->sites->site[site].at);
    *cell = (otr_cell){diagram->sites, diagram->domain, site,          pivot,
                       degree,         cell->edges,     cell->capacity};
    return shortest > diagram->short_square || otr_power_diagram_get_cell(diagram, site, cell);
}
