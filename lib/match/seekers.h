/* Sites that look for ties in the cells of all ranks, and so are known to each. */
#ifndef OTR_MATCH_SEEKERS_H
#define OTR_MATCH_SEEKERS_H

#include "match/centroid_tree.h"

/* All doubles, to be gathered. */
typedef struct otr_seeker {
    otr_coords site;
    double weight, least_mass;
    double index, group; /* the former on its own rank */
} otr_seeker;

/* Zeroed at first, and released with free(at). */
typedef struct otr_seekers {
    otr_seeker *at;
    size_t capacity;
    int32_t n;
    int32_t first_own, n_own; /* after the gathering */
    bool failed;
} otr_seekers;

void otr_seekers_add(otr_seekers *seekers, const otr_level *level, int32_t site, int32_t group,
                     double least_mass);
/* Joins the lists of all ranks. If they are more than a rank's share of the sites, it takes an even
 * part. */
otreg_status otr_seekers_gather(otr_seekers *seekers, const otr_level *level);

static inline otr_tie_query otr_query_of_seeker(const otr_seeker *seeker)
{
    return (otr_tie_query){seeker->site, (int32_t)seeker->group, seeker->least_mass};
}

/* Of n ties that each rank has found, keeps each on the one rank where it is least, and gives it
 * the cell -1 on the others. */
otreg_status otr_keep_least_ties(const otr_level *level, int32_t n, otr_tie *ties);

#endif
