/* Line searches on the dual K. They go by its slopes, since near the end K itself changes by less
 * than its rounding. Each takes an evaluated level, and leaves it evaluated unless it fails. */
#ifndef OTR_MATCH_LINE_SEARCH_H
#define OTR_MATCH_LINE_SEARCH_H

#include "match/level.h"

typedef struct otr_match_search {
    otr_level *level;
    double *direction;
    const double *reachable; /* the targets in K */
    int32_t datum;           /* the cell whose weight is made 0, near which weights are finest */
    double *start_weights, *start_masses;
} otr_match_search;

/* For a direction along which K rises evenly until mass begins to flow across a gap. */
otreg_status otr_search_shift(otr_match_search *search, bool *crossed);

/* For Newton's direction: shortens `*length` until the step raises K and empties no cell. It
 * becomes 0 if no trial does. */
otreg_status otr_search_damped(otr_match_search *search, bool one_trial, double *length);

#endif
