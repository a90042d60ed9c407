/* The power diagram (Aurenhammer, SIAM J. Comput. 16, 1987): the regular triangulation,
 * the corner that each triangle stands for, and cells. */
#ifndef OTR_DIM2_CELLS_POWER_DIAGRAM_H
#define OTR_DIM2_CELLS_POWER_DIAGRAM_H

#include "base/memory.h"
#include "dim2/cells/cell.h"
#include "dim2/triangulation/triangulation.h"

typedef struct otr_power_diagram {
    const otr_sites *sites;
    const otr_domain *domain;
    otr_triangulation tri;
    otr_point *corner;   /* of each live triangle, in local coordinates */
    double short_square; /* below this, the square of a distance of corners says too little */
} otr_power_diagram;

/* Keeps both pointers. */
otreg_status otr_power_diagram_init(otr_power_diagram *diagram, const otr_domain *domain,
                                    const otr_sites *sites);
/* Also for a zeroed one, and after a failed init. */
void otr_power_diagram_release(otr_power_diagram *diagram);

/* Computes it for the sites' present weights. All that is read from it afterwards depends on them
 * alone: neither on earlier weights nor on the threads. */
otreg_status otr_power_diagram_update(otr_power_diagram *diagram, int32_t threads);

/* Finds a point, in local coordinates, where more than three cells and sides meet, if there is one.
 * Cells without area count. */
bool otr_find_tie(const otr_power_diagram *diagram, otr_point *where);

/* For an edge that leaves a site: whether the cells' edge across it is only a point. */
bool otr_power_diagram_edge_is_point(const otr_power_diagram *diagram, int32_t edge);

static inline bool otr_is_visible(const otr_power_diagram *diagram, int32_t site)
{
    return diagram->tri.incident[site] >= 0;
}

/* The number by which callers know a site or a side. */
static inline int32_t otr_power_diagram_label(const otr_power_diagram *diagram, int32_t vertex)
{
    return vertex >= 0 ? diagram->sites->caller_index[vertex] : diagram->domain->labels[~vertex];
}

/* Reuses the cell's edges, which are zeroed at first and the caller's to free. False for want of
 * memory. */
static inline bool otr_power_diagram_get_cell(const otr_power_diagram *diagram, int32_t site,
                                              otr_cell *cell)
{
    cell->sites = diagram->sites;
    cell->domain = diagram->domain;
    cell->site = site;
    cell->n_edges = 0;
    if (!otr_is_visible(diagram, site)) {
        return true;
    }
    cell->pivot = otr_to_local(&diagram->domain->frame, diagram->sites->site[site].at);
    const otr_triangle *triangle = diagram->tri.triangle;
    int32_t first = diagram->tri.incident[site], edge = first, n_edges = 0;
    otr_point start = diagram->corner[otr_triangle_of(otr_twin(triangle, edge))];
    do {
        otr_point end = diagram->corner[otr_triangle_of(edge)], along = otr_minus(end, start);
        if (otr_dot(along, along) > diagram->short_square ||
            !otr_power_diagram_edge_is_point(diagram, edge)) {
            if (!OTR_RESERVE(cell->edges, cell->capacity, n_edges + 1)) {
                return false;
            }
            cell->edges[n_edges++] = (otr_cell_edge){start, otr_head(triangle, edge), edge};
        }
        start = end;
        edge = otr_turn_left(triangle, edge);
    } while (edge != first);
    cell->n_edges = n_edges;
    return true;
}

#endif
