/* The structure behind the diagram table in the plane, and its operations. */
#ifndef OTR_DIM2_PLANAR_DIAGRAM_H
#define OTR_DIM2_PLANAR_DIAGRAM_H

#include "diagram/diagram.h"
#include "dim2/cells/power_diagram.h"
#include "dim2/priors/prior.h"

typedef struct otr_planar_diagram {
    otr_diagram common;
    const otr_planar_prior *prior;
    otr_power_diagram cells;
    /* Of each cell with mass, how many sites it borders on along edges with mass; or UINT8_MAX. */
    uint8_t *n_neighbours;
    bool any_massless; /* then some of those may have no mass themselves */
    /* Unless the prior is uniform: the density within each cell, integrated along each edge. */
    double *edge_mass;
    otr_point *centroid; /* and of each cell with mass, in local coordinates */
    otr_workspace work;  /* for the cells that are handed out */
} otr_planar_diagram;

/* Where edge_mass keeps an edge of the triangulation. */
static inline size_t otr_edge_index(int32_t edge)
{
    return (size_t)(edge - otr_triangle_of(edge));
}

otreg_status otr_planar_get_cell(otr_diagram *diagram, int32_t site, otr_clipping clipping,
                                 otr_polytopes *pieces);
otreg_status otr_planar_locate(otr_diagram *diagram, int32_t n, const double *points,
                               int32_t *sites);
otreg_status otr_planar_integrate(otr_diagram *diagram);
otreg_status otr_planar_find_centroids(otr_diagram *diagram, bool from_sites, double *centroids);
otreg_status otr_planar_assemble_theta(otr_diagram *diagram);

#endif
