/* Gives mass to cells that have none, or next to none: Newton's method cannot see them. */
#ifndef OTR_MATCH_EMPTY_CELLS_H
#define OTR_MATCH_EMPTY_CELLS_H

#include "match/level.h"

/* Counts the cells whose mass is a tiny part of their target; if `before` is given, only those that
 * have lost over half of these masses. */
int64_t otr_count_nearly_empty(const otr_level *level, const double *before);

/* Raises the weights of the nearly empty cells of an evaluated level, in rounds of one diagram
 * each, until none is left, the rounds are used up, or they no longer help. */
otreg_status otr_fill_empty_cells(otr_level *level, int32_t max_rounds);

#endif
