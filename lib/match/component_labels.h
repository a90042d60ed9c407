/* Which cells exchange mass, directly or through others, on any ranks. */
#ifndef OTR_MATCH_COMPONENT_LABELS_H
#define OTR_MATCH_COMPONENT_LABELS_H

#include "match/level.h"

/* Numbers the components of an evaluated level in the order of their first sites, alike on all
 * ranks. */
otreg_status otr_label_components(const otr_level *level, const otr_laplacian *laplacian,
                                  double largest_error, int32_t *of_site, int32_t *count);

#endif
