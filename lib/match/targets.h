/* The masses that a match aims at. */
#ifndef OTR_MATCH_TARGETS_H
#define OTR_MATCH_TARGETS_H

#include "linalg/site_space.h"

/* Checks the caller's masses, and writes them as targets: none negative, and rescaled to the total
 * where that moves none by more than half of `*tolerance`. That is the error allowed in each mass,
 * and is reduced by the largest move. */
otreg_status otr_read_targets(const otr_site_space *space, const double *masses, double total,
                              double *tolerance, double *targets);

#endif
