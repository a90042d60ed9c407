/* An ordinary diagram of some sites and their ghosts, which are translated copies in a periodic
 * box, and other ranks' sites in a distributed transport.
 *
 * Whatever ghosts it has, each of its cells contains the true one. Its user adds ghosts until a
 * test on the triangulation proves the cells exact, and keeps them for the next weights, for which
 * the triangulation is then repaired rather than rebuilt. */
#ifndef OTR_GHOSTS_LOCAL_DIAGRAM_H
#define OTR_GHOSTS_LOCAL_DIAGRAM_H

#include "diagram/diagram.h"

/* Zeroed at first. Its points are the own sites, in the caller's order, and then the ghosts. */
typedef struct otr_local_diagram {
    otr_diagram *diagram; /* NULL while it has no points */
    int32_t *position;    /* of each point, in Hilbert order */
    int32_t *source;      /* in Hilbert order: where its user finds that point's weight */
    otr_indices simplices;
} otr_local_diagram;

/* Replaces the points, and leaves the sources to be filled in. After a failure it has none. */
otreg_status otr_local_reset(otr_local_diagram *local, const otreg_prior *prior, int32_t n,
                             const double *points);
/* Leaves it zeroed. */
void otr_local_release(otr_local_diagram *local);

/* Takes the weight of the source s >= 0 from own[s * stride], and that of ~s from ghosts[s]. */
void otr_local_load(otr_local_diagram *local, const double *own, size_t stride,
                    const double *ghosts);
/* Finds the cells, on the threads of the diagram that it serves. */
otreg_status otr_local_update(otr_local_diagram *local, const otr_diagram *served);
/* Integrates them, with the cost of each if asked. */
otreg_status otr_local_integrate(otr_local_diagram *local, const otr_diagram *served,
                                 bool cell_costs);
/* Fills `simplices`, as the table's list_simplices() does. */
otreg_status otr_local_list_simplices(otr_local_diagram *local, const uint8_t *marked);

/* The table of a local diagram that has points, set to the threads of the one it serves. */
const otr_diagram_table *otr_local_table(otr_local_diagram *local, const otr_diagram *served);

/* Finds two of n checked points that coincide, the lower index first; -1 if there are none. */
otreg_status otr_find_equal_points(int dimension, int32_t n, const double *points, int32_t pair[2]);

#endif
