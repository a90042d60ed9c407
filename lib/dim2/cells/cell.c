#include "dim2/cells/cell.h"

#include <float.h>

/* Base times height: positive terms, each accurate however close the corners are. */
static otr_fan thin_fan(const otr_cell *cell)
{
    otr_point apex = cell->edges[0].start;
    otr_half_plane last = otr_cell_half_plane(cell, cell->n_edges - 1);
    otr_half_plane first = otr_cell_half_plane(cell, 0);
    otr_fan fan = {0};
    for (int32_t k = 1; k + 1 < cell->n_edges; k++) {
        otr_half_plane before = otr_cell_half_plane(cell, k - 1);
        otr_half_plane base = otr_cell_half_plane(cell, k);
        otr_half_plane after = otr_cell_half_plane(cell, k + 1);
        fan = otr_fan_with(fan, otr_minus(cell->edges[k].start, apex),
                           otr_minus(cell->edges[k + 1].start, apex),
                           otr_edge_length(cell->sites, cell->site, &before, &base, &after) *
                               otr_corner_distance(cell->sites, cell->site, &last, &first, &base));
    }
    fan.weight = otr_max(fan.weight, 2 * DBL_TRUE_MIN);
    return fan;
}

otr_moments otr_cell_moments(const otr_cell *cell)
{
    if (cell->n_edges == 0) {
        return (otr_moments){0};
    }
    const otr_frame *frame = &cell->domain->frame;
    otr_point apex = cell->edges[0].start, p = {0, 0};
    otr_fan fan = {0};
    for (int32_t k = 1; k < cell->n_edges; k++) {
        otr_point q = otr_minus(cell->edges[k].start, apex);
        fan = otr_fan_with(fan, p, q, otr_cross(p, q));
        p = q;
    }
    otr_point offset = otr_minus(apex, cell->pivot);
    return otr_fan_moments(otr_fan_is_thin(fan, offset, frame) ? thin_fan(cell) : fan, offset);
}
