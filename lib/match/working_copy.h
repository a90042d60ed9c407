/* The level that stands in for the caller's transport during a match. It holds only the sites that
 * are to get mass, in the form that resolves their cells best. */
#ifndef OTR_MATCH_WORKING_COPY_H
#define OTR_MATCH_WORKING_COPY_H

#include "match/level.h"

typedef struct otr_working_copy {
    otreg_transport *original;
    int32_t n;      /* the caller's number of sites */
    double *sites;  /* the caller's */
    double *values; /* weights, on their way to or from the original */
    int32_t *order; /* the caller's index of each site of the level, then of those left out */
    int32_t
        nearest; /* the level's site that is nearest to the domain's centre; -1 on other ranks */
    otr_coords nearest_site;
    otr_match_problem problem;
    otr_level level;
} otr_working_copy;

/* Takes the sites, weights and masses of a locked transport. The level is not yet evaluated.
 * `tolerance` is the error allowed in each mass. */
otreg_status otr_working_copy_init(otr_working_copy *copy, otreg_transport *original,
                                   const double *targets, double tolerance);
/* Also for a zeroed copy, and after a failed init. */
void otr_working_copy_release(otr_working_copy *copy);

/* Gives the original the level's weights, as psi if `lift` is 1 and as xi if it is 0. The level's
 * own form loses nothing. Sites that were left out get empty cells. */
void otr_working_copy_hand_back(otr_working_copy *copy, double lift);

#endif
