/* The structure behind the diagram table in a periodic box, and its operations. */
#ifndef OTR_GHOSTS_PERIODIC_PERIODIC_DIAGRAM_H
#define OTR_GHOSTS_PERIODIC_PERIODIC_DIAGRAM_H

#include "ghosts/periodic/copies.h"

/* What the copies' cells are at present. A facet that lies exactly in a face of the box is in
 * neither of the two cells, so for Theta and for neighbours the copy behind it is raised by the
 * least amount that gives it a sliver. All other results come from the weights as they are. */
typedef enum otr_copy_state {
    OTR_COPIES_STALE,
    OTR_COPIES_PLAIN,
    OTR_COPIES_RAISED,
    OTR_COPIES_EITHER /* none has to be raised */
} otr_copy_state;

typedef struct otr_periodic_diagram {
    otr_diagram common;
    otr_copies copies;
    otr_copy_state state;
    bool is_integrated; /* in that state */
    double *psi;        /* in Hilbert order, if the weights are xi */
    otr_polytopes scratch;
} otr_periodic_diagram;

/* Brings the copies into the state PLAIN or RAISED, and integrates their cells if asked. */
otreg_status otr_periodic_reach(otr_periodic_diagram *own, otr_copy_state state, bool integrated);

otreg_status otr_periodic_assemble_theta(otr_diagram *diagram);
/* Appends the convex cell round a site as the caller gave it, by its place in Hilbert order. */
otreg_status otr_periodic_whole_cell(otr_periodic_diagram *own, int32_t place,
                                     otr_polytopes *pieces);

#endif
