/* Bowyer-Watson insertion (both in Comput. J. 24, 1981): the triangles in conflict with a site form
 * a cavity, which is stellated from it. */
#ifndef OTR_DIM2_TRIANGULATION_BOWYER_WATSON_H
#define OTR_DIM2_TRIANGULATION_BOWYER_WATSON_H

#include "dim2/triangulation/local_update.h"

/* One thread's memory: zeroed at first, then reused. */
typedef struct otr_cavity {
    struct otr_frontier *frontier;    /* a stack of the edges still to be crossed */
    struct otr_cavity_edge *boundary; /* those that bound the cavity, counterclockwise */
    int32_t *inside;                  /* its triangles */
    int32_t n_boundary, n_inside;
    size_t capacity; /* of each of the three */
} otr_cavity;

typedef enum otr_insertion {
    OTR_SETTLED,  /* inserted, or found hidden */
    OTR_DEFERRED, /* it reaches beyond the range; nothing was changed */
    OTR_OUT_OF_MEMORY
} otr_insertion;

/* Inserts a hidden site of the range into a regular triangulation. `*start` is an edge of a
 * triangle with a site of the range, and becomes one near this site. */
otr_insertion otr_insert_site(otr_triangulation *tri, otr_cavity *cavity, otr_range range,
                              int32_t site, int32_t *start);

void otr_cavity_release(otr_cavity *cavity);

#endif
