/* The line search on the dual K. It goes by slopes, since near the end K itself changes by less
 * than its rounding. */
#ifndef OTR_MATCH_LINE_SEARCH_H
#define OTR_MATCH_LINE_SEARCH_H

#include "match/level.h"

typedef struct otr_match_search {
    otr_level *level;
    double *direction;
    const double *reachable; /* the targets in K */
    int32_t datum; /* the cell whose weight is made 0, near which weights are finest; or -1 */
    double *start_weights, *start_masses;
} otr_match_search;

/* Bisects, from `*length` down, for a step that meets Wolfe's conditions and empties no cell. The
 * length becomes 0 if no trial raises K. The level is evaluated before, and after unless it fails.
 */
otreg_status otr_match_search_line(otr_match_search *search, int max_trials, double *length);

#endif
