/* Gives mass to cells that have none, or next to none: Newton's method cannot see them. */
#ifndef OTR_MATCH_REVIVE_H
#define OTR_MATCH_REVIVE_H

#include "match/level.h"

/* Counts the cells whose mass is a tiny part of their target; if `before` is given, only those that
 * were not starved at these masses. */
int32_t otr_count_starved(const otr_level *level, const double *before);

/* Raises the weights of the starved cells of an evaluated level, in rounds of one diagram each,
 * until none is left, the rounds are used up, or they no longer help. */
otreg_status otr_revive(otr_level *level, int32_t max_rounds);

#endif
