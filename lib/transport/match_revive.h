/* Gives mass to cells that have none, or next to none: Newton's method cannot see them. */
#ifndef OTR_TRANSPORT_MATCH_REVIVE_H
#define OTR_TRANSPORT_MATCH_REVIVE_H

#include "transport/match_level.h"

/* Counts the cells whose mass is a tiny part of both their target and their mass `before`. */
int32_t otr_count_starved(const otr_level *level, const double *before);

/* Raises the weights of starved cells of an evaluated level, in rounds of one diagram each, until
 * none is left, the rounds are used up, or they no longer help. */
otreg_status otr_revive(otr_level *level, const double *before, int32_t max_rounds);

/* Finds the weights of a level from those of an evaluated sample, whose site k is its site
 * chosen[k], and evaluates it. */
otreg_status otr_refine(otr_level *level, const otr_level *sample, const int32_t *chosen);

#endif
