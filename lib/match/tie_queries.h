/* Sites that look for ties in the cells of all ranks, and so are known to each. */
#ifndef OTR_MATCH_TIE_QUERIES_H
#define OTR_MATCH_TIE_QUERIES_H

#include "match/centroid_tree.h"

/* All doubles, to be gathered. */
typedef struct otr_packed_query {
    otr_coords site;
    double weight, least_mass;
    double index, group; /* the former on its own rank */
} otr_packed_query;

/* Zeroed at first, and released with free(at). */
typedef struct otr_tie_queries {
    otr_packed_query *at;
    size_t capacity;
    int32_t n;
    int32_t first_own, n_own; /* after the gathering */
    bool failed;
} otr_tie_queries;

void otr_tie_queries_add(otr_tie_queries *queries, const otr_level *level, int32_t site,
                         int32_t group, double least_mass);
/* Joins the lists of all ranks. If they are more than a rank's share of the sites, it takes an even
 * part. */
otreg_status otr_tie_queries_gather(otr_tie_queries *queries, const otr_level *level);

static inline otr_tie_query otr_unpack_query(const otr_packed_query *query)
{
    return (otr_tie_query){query->site, (int32_t)query->group, query->least_mass};
}

/* Of n ties that each rank has found, keeps each on the one rank where it is least, and gives it
 * the cell -1 on the others. */
otreg_status otr_keep_least_ties(const otr_level *level, int32_t n, otr_tie *ties);

#endif
