#include "dim2/cells/ties.h"

#include "dim2/triangulation/walk.h"

/* An edge of a shown site whose two corners are one point, or a negative number. */
static int32_t find_collapsed_edge(const otr_power_diagram *diagram, int32_t site)
{
    int32_t first = diagram->mesh.anchor[site], edge = first;
    do {
        if (otr_power_diagram_edge_is_point(diagram, edge)) {
            return edge;
        }
        edge = otr_turn_left(diagram->mesh.triangle, edge);
    } while (edge != first);
    return -1;
}

/* A hidden site comes closest to winning at the corner of the triangle that holds it. */
static bool touches(const otr_power_diagram *diagram, int32_t site, otr_location *at)
{
    otr_view view = otr_view_from(&diagram->mesh, site);
    return otr_walk(&view, (otr_range){0, diagram->sites->n}, at) &&
           otr_contest(&diagram->mesh, site, at->a.vertex, at->b.vertex, at->c.vertex) == 0;
}

bool otr_find_tie(const otr_power_diagram *diagram, otr_point *where)
{
    otr_location at = {.edge = otr_first_anchor(&diagram->mesh, (otr_range){0, diagram->sites->n})};
    for (int32_t site = 0; site < diagram->sites->n; site++) {
        int32_t edge;
        if (otr_power_diagram_shows(diagram, site)) {
            at.edge = diagram->mesh.anchor[site];
            edge = find_collapsed_edge(diagram, site);
        } else {
            edge = touches(diagram, site, &at) ? at.edge : -1;
        }
        if (edge >= 0) {
            *where = diagram->corner[edge >> 2];
            return true;
        }
    }
    return false;
}
