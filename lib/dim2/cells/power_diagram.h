/* The Laguerre diagram: the triangulation, the corner that each triangle stands for, and cells. */
#ifndef OTR_DIM2_CELLS_POWER_DIAGRAM_H
#define OTR_DIM2_CELLS_POWER_DIAGRAM_H

#include "base/memory.h"
#include "dim2/cells/cell.h"
#include "dim2/triangulation/triangulation.h"

/* For n checked points, of which it refuses two that coincide. Keeps the domain's pointer. */
typedef struct otr_power_diagram {
    const otr_sites *sites;
    const otr_domain *domain;
    otr_triangulation mesh;
    otr_point *corner;   /* of each live triangle, in local coordinates */
    double short_square; /* below this, the square of a distance of corners says too little */
} otr_power_diagram;

/* For n checked points, of which it refuses two that coincide. Keeps the domain's pointer. */
otreg_status otr_power_diagram_init(otr_power_diagram *diagram, const otr_domain *domain,
                                    const otr_sites *sites);
/* Also for a zeroed one, and after a failed init. */
void otr_power_diagram_release(otr_power_diagram *diagram);

/* Computes it for the sites' present weights. All that is read from it afterwards depends on them
 * alone: neither on earlier weights nor on the threads. */
otreg_status otr_power_diagram_update(otr_power_diagram *diagram, int32_t threads);

/* For an edge that leaves a site: whether the cells' edge across it is only a point. */
bool otr_power_diagram_edge_is_point(const otr_power_diagram *diagram, int32_t edge);

/* The length of a cell edge over the distance of its sites, with the same bits from both sides. */
double otr_power_diagram_coupling(const otr_power_diagram *diagram, int32_t site,
                                  otr_cell_edge edge);

/* The same from the vectors along the edge and between the sites, where they are long enough. */
static inline double otr_plain_coupling(otr_point along, otr_point apart)
{
    return sqrt(otr_dot(along, along) / otr_dot(apart, apart));
}

/* A corner's error counts as much more as the sites are close, unless the edge is long. */
static inline bool otr_coupling_is_plain(otr_point along, otr_point apart, double short_square)
{
    double edge = otr_dot(along, along), distance = otr_dot(apart, apart);
    return (edge > short_square) & (edge + distance > 0x1p16 * short_square) &
           (distance > 0x1p-500);
}

static inline bool otr_power_diagram_shows(const otr_power_diagram *diagram, int32_t site)
{
    return diagram->mesh.anchor[site] >= 0;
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
    if (!otr_power_diagram_shows(diagram, site)) {
        return true;
    }
    cell->pivot = otr_to_local(&diagram->domain->frame, diagram->sites->site[site].at);
    const otr_triangle *triangle = diagram->mesh.triangle;
    int32_t first = diagram->mesh.anchor[site], edge = first, n_edges = 0;
    otr_point start = diagram->corner[otr_twin(triangle, edge) >> 2];
    do {
        otr_point end = diagram->corner[edge >> 2], along = otr_minus(end, start);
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
