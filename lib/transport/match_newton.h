/* The damped Newton method of Kitagawa, Merigot and Thibert (arXiv:1603.05579), on one level. */
#ifndef OTR_TRANSPORT_MATCH_NEWTON_H
#define OTR_TRANSPORT_MATCH_NEWTON_H

#include "transport/match_islands.h"

typedef struct otr_newton {
    otr_level *level;
    otr_islands islands;
    otr_csr theta;
    double *direction;
    double *start_weights, *start_masses; /* of the line search */
    double length;                        /* of the last Newton step */
    bool bridged;                         /* the last step began by joining islands */
    bool stalled;                         /* further steps would not help */
    double least_error;                   /* so far, summed over the cells */
    int32_t idle_steps;                   /* since that last fell */
    int32_t noisy_steps;                  /* in a row, that began with no more than rounding left */
} otr_newton;

otreg_status otr_newton_init(otr_newton *newton, otr_level *level);
/* Also after a failed init. */
void otr_newton_release(otr_newton *newton);

/* Takes a step from an evaluated level, and leaves it evaluated unless it fails. */
otreg_status otr_newton_step(otr_newton *newton);

#endif
