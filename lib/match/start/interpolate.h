/* Carries the weights of a matched sample over to all sites. */
#ifndef OTR_MATCH_START_INTERPOLATE_H
#define OTR_MATCH_START_INTERPOLATE_H

#include "match/start/sample.h"

/* Sets the level's weights from the evaluated sample, which is whole on this rank. */
otreg_status otr_interpolate(otr_level *level, const otr_level *sample);

#endif
