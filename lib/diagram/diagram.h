/* The contract between a transport and the geometry that computes its cells.
 *
 * Results depend on the sites and the weights alone, bit for bit: neither on the threads nor on
 * earlier weights. An operation that fails may be repeated. Across ranks, all but get_cell() are
 * collective, and results depend on the partition and on earlier weights to rounding; init(),
 * move_sites() and locate() are NULL there. */
#ifndef OTR_DIAGRAM_DIAGRAM_H
#define OTR_DIAGRAM_DIAGRAM_H

#include "diagram/polytopes.h"
#include "diagram/prior.h"
#include "diagram/theta.h"
#include "linalg/halo.h"
#include "linalg/site_space.h"
#include "spatial/sites.h"

/* Stands first in each implementation's own structure. The transport writes the weights. */
typedef struct otr_diagram {
    const struct otr_diagram_table *table;
    const otreg_prior *prior;
    otr_site_space space;
    otr_sites sites;
    double *mass;      /* of each cell, in Hilbert order; exactly 0 if it has none */
    double *cell_cost; /* if not NULL, the cost of each cell with mass is stored here likewise */
    double cost;
    otr_theta theta;                 /* across ranks, its own columns */
    otr_ghost_columns ghost_columns; /* and the others */
} otr_diagram;

/* The convex hull of the prior's domain, or that domain itself. */
typedef enum otr_clipping { OTR_WITHIN_HULL, OTR_WITHIN_DOMAIN } otr_clipping;

typedef struct otr_diagram_table {
    size_t size; /* of the implementation's structure, which starts out zeroed */
    /* Sets up what follows the common part. */
    otreg_status (*init)(otr_diagram *diagram);
    /* Also after a failed init, or none. */
    void (*release)(otr_diagram *diagram);

    /* May be NULL. Refuses checked points to which the sites cannot be moved. */
    otreg_status (*check_sites)(const otr_diagram *diagram, const double *points);
    /* The sites' coordinates and spacing have been overwritten, and if `reordered`, their Hilbert
     * order too. The next update repairs or rebuilds. */
    void (*move_sites)(otr_diagram *diagram, bool reordered);
    /* Finds the cells of the present weights. */
    otreg_status (*update)(otr_diagram *diagram);
    /* After the update: appends the cell of a site, given by its place in Hilbert order. Within
     * the hull that is one convex piece or none. */
    otreg_status (*get_cell)(otr_diagram *diagram, int32_t site, otr_clipping clipping,
                             otr_polytopes *pieces);
    /* NULL in diagrams with ghosts. After the update: appends the dimension + 1 vertices of each
     * simplex of the regular triangulation that has a marked site, or with `marked` NULL, a side.
     * Sites go by their places in Hilbert order, and sides as get_cell() names them. */
    bool (*list_simplices)(const otr_diagram *diagram, const uint8_t *marked, otr_indices *list);
    /* After the update: otreg_transport_locate(), for checked arguments. */
    otreg_status (*locate)(otr_diagram *diagram, int32_t n, const double *points, int32_t *sites);
    /* After the update: sets the masses and the cost. */
    otreg_status (*integrate)(otr_diagram *diagram);

    /* After the integration: writes, in the caller's order, the centroid of each cell that has
     * mass; with `from_sites`, less its site, without the rounding of a far origin. */
    otreg_status (*find_centroids)(otr_diagram *diagram, bool from_sites, double *points);
    /* After the integration: fills `theta`. */
    otreg_status (*assemble_theta)(otr_diagram *diagram);
} otr_diagram_table;

/* Whether list_simplices() is to list a simplex. Sides are negative. */
static inline bool otr_is_listed(int n_vertices, const int32_t *vertex, const uint8_t *marked)
{
    int32_t found = 0;
    for (int k = 0; k < n_vertices; k++) {
        found |= marked ? vertex[k] >= 0 && marked[vertex[k]] : vertex[k] < 0;
    }
    return found;
}

/* Each prior's family names one of these. */
extern const otr_diagram_table otr_planar_table, otr3_table;

/* For n checked points, of which it refuses two that coincide. The prior must outlive it. */
otreg_status otr_diagram_create(const otreg_prior *prior, int32_t n, const double *points,
                                otr_diagram **diagram);
/* Also for NULL. */
void otr_diagram_destroy(otr_diagram *diagram);

#endif
