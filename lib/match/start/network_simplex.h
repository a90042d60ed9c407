/* Discrete transport from atoms to a level's sites, by the network simplex method with column
 * generation: the level's own diagram finds the best site for each atom. Unlike Newton's method, it
 * sees across the gaps in a prior. */
#ifndef OTR_MATCH_START_NETWORK_SIMPLEX_H
#define OTR_MATCH_START_NETWORK_SIMPLEX_H

#include "match/start/atoms.h"

/* Sets the level's weights to the optimal multipliers, at which sites that share an atom tie there.
 * The level is not yet evaluated. */
otreg_status otr_match_atoms(otr_level *level, const otr_atoms *atoms);

#endif
