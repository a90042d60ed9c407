/* The damped Newton method of Kitagawa, Merigot and Thibert (arXiv:1603.05579), on one level. */
#ifndef OTR_MATCH_NEWTON_H
#define OTR_MATCH_NEWTON_H

#include "match/components.h"
#include "match/line_search.h"

typedef struct otr_match_newton {
    otr_level *level;
    otr_components components;
    otr_laplacian laplacian;
    otr_sparse *system;
    int32_t pinned;    /* in that system, if it has one component */
    double moved_mass; /* since it was factorised */
    otr_match_search search;
    double *reachable;
    double length;      /* of the last Newton step; 0 if there was none */
    bool shifted;       /* the last step began by joining components */
    bool stalled;       /* further steps would not help */
    double least_error; /* so far, summed over the cells */
    int32_t idle_steps; /* since that last fell */
    bool at_rounding;   /* the last step began with no more than rounding left */
} otr_match_newton;

otreg_status otr_match_newton_init(otr_match_newton *newton, otr_level *level);
/* Also when zeroed, and after a failed init. */
void otr_match_newton_release(otr_match_newton *newton);

/* Takes a step from an evaluated level, and leaves it evaluated unless it fails. */
otreg_status otr_match_newton_step(otr_match_newton *newton);

#endif
