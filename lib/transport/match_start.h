/* Where Newton's method starts: at weights that starve no cell, and leave no mass far to go. */
#ifndef OTR_TRANSPORT_MATCH_START_H
#define OTR_TRANSPORT_MATCH_START_H

#include "transport/match_level.h"

/* Whether the level's masses, which need not come from an evaluation, make a good start. */
bool otr_is_near_match(const otr_level *level);

/* Evaluates the level at its present weights, or else at those that a match of every fourth site
 * suggests, and revives the cells that are starved. */
otreg_status otr_find_start(otr_level *level, bool keep_weights);

#endif
