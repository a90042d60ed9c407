/* One Laguerre cell within the convex domain. */
#ifndef OTR_DIM2_CELLS_CELL_H
#define OTR_DIM2_CELLS_CELL_H

#include "dim2/predicates/half_plane.h"

/* Edge k runs from corner k to the next, counterclockwise. */
typedef struct otr_cell_edge {
    otr_point start; /* local coordinates, within the frame's tolerance */
    int32_t across;  /* a site in Hilbert order, or ~k for side k of the domain */
    int32_t slot;    /* the triangulation's number for this edge, as seen from this cell */
} otr_cell_edge;

/* In exact arithmetic it is strictly convex and has an area, or it has no edges at all. */
typedef struct otr_cell {
    const otr_sites *sites;
    const otr_domain *domain;
    int32_t site;    /* in Hilbert order */
    otr_point pivot; /* of its moments, in local coordinates: as a rule the site */
    int32_t n_edges;
    otr_cell_edge *edges;
    size_t capacity;
} otr_cell;

static inline otr_half_plane otr_half_plane_towards(const otr_domain *domain, int32_t across)
{
    if (across >= 0) {
        return (otr_half_plane){.rival = across};
    }
    return otr_left_of(domain->corners[~across], domain->corners[~across + 1]);
}

static inline otr_half_plane otr_cell_half_plane(const otr_cell *cell, int32_t k)
{
    return otr_half_plane_towards(cell->domain, cell->edges[k].across);
}

/* Integrals over a cell, with x and its pivot a in local coordinates. */
typedef struct otr_moments {
    double mass;     /* of rho */
    otr_point first; /* of (x - a) rho */
    double second;   /* of |x - a|^2 rho */
} otr_moments;

/* For rho = 1. The area is positive however thin the cell. */
otr_moments otr_cell_moments(const otr_cell *cell);

#endif
