/* Where Newton's method starts: at weights that leave no cell nearly empty, and no mass far to go.
 * The multiscale start follows Merigot (Computer Graphics Forum 30, 2011). */
#ifndef OTR_MATCH_START_START_H
#define OTR_MATCH_START_START_H

#include "match/level.h"

/* Leaves the level evaluated at a start: its present weights if they serve, or else those
 * interpolated from a match of a sample, whose coarsest level is matched to atoms. On entry its
 * masses need only be a guess, which saves a diagram where they are far off. */
otreg_status otr_find_start(otr_level *level, bool *weights_kept);

#endif
