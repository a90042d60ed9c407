#include "geometry/cell.h"

#include <float.h>

/* A cell less than this many tolerances wide has its area taken from its half-planes. */
#define THIN 0x1p18

/* Sums over a fan of triangles (0, p, q), each term weighted by twice the triangle's area. */
typedef struct fan {
    double weight;
    otr_point first; /* of p + q */
    double second;   /* of |p|^2 + p.q + |q|^2 */
} fan;

static inline void add_triangle(fan *sums, otr_point p, otr_point q, double weight)
{
    otr_point both = otr_plus(p, q);
    sums->weight += weight;
    sums->first = otr_plus(sums->first, otr_scaled(both, weight));
    sums->second += weight * (otr_dot(p, both) + otr_dot(q, q));
}

/* Base times height: positive terms, each accurate however close the corners are. */
static fan thin_fan(const otr_cell *cell)
{
    otr_point apex = cell->edges[0].start;
    otr_half_plane last = otr_cell_half_plane(cell, cell->n_edges - 1);
    otr_half_plane first = otr_cell_half_plane(cell, 0);
    fan sums = {0};
    for (int32_t k = 1; k + 1 < cell->n_edges; k++) {
        otr_half_plane before = otr_cell_half_plane(cell, k - 1);
        otr_half_plane base = otr_cell_half_plane(cell, k);
        otr_half_plane after = otr_cell_half_plane(cell, k + 1);
        add_triangle(&sums, otr_minus(cell->edges[k].start, apex),
                     otr_minus(cell->edges[k + 1].start, apex),
                     otr_edge_length(cell->sites, cell->site, &before, &base, &after) *
                         otr_corner_distance(cell->sites, cell->site, &last, &first, &base));
    }
    sums.weight = otr_max(sums.weight, 2 * DBL_TRUE_MIN);
    return sums;
}

otr_moments otr_cell_moments(const otr_cell *cell)
{
    if (cell->n_edges == 0) {
        return (otr_moments){0};
    }
    const otr_frame *frame = &cell->domain->frame;
    otr_point apex = cell->edges[0].start, p = otr_minus(cell->edges[1].start, apex);
    otr_point reach = {fabs(p.x), fabs(p.y)};
    fan sums = {0};
    for (int32_t k = 2; k < cell->n_edges; k++) {
        otr_point q = otr_minus(cell->edges[k].start, apex);
        add_triangle(&sums, p, q, otr_cross(p, q));
        reach = (otr_point){otr_max(reach.x, fabs(q.x)), otr_max(reach.y, fabs(q.y))};
        p = q;
    }
    if (sums.weight <= THIN * (reach.x * frame->tolerance.y + reach.y * frame->tolerance.x)) {
        sums = thin_fan(cell);
    }

    /* From the apex to the site. */
    otr_point offset = otr_minus(apex, otr_to_local(frame, cell->sites->site[cell->site].at));
    double mass = sums.weight / 2;
    otr_point first = otr_scaled(sums.first, 1.0 / 6);
    return (otr_moments){mass, otr_plus(first, otr_scaled(offset, mass)),
                         sums.second * (1.0 / 12) + 2 * otr_dot(first, offset) +
                             mass * otr_dot(offset, offset)};
}
