/* The masses that a match aims at. */
#ifndef OTR_MATCH_TARGETS_H
#define OTR_MATCH_TARGETS_H

#include <otreg/status.h>
#include <stdint.h>

/* Checks the caller's masses, and writes them as targets: none negative, and rescaled to the total
 * where that moves none by more than half of `*tolerance`. That is the error allowed in each mass,
 * and is reduced by the largest move. */
otreg_status otr_read_targets(int32_t n, const double *masses, double total, double *tolerance,
                              double *targets);

#endif
