/* Which boxes of one rank meet those of another, decided by a bit mask on a grid over each rank's
 * boxes. It errs only by finding too many. */
#ifndef OTR_GHOSTS_DISTRIBUTED_COVER_H
#define OTR_GHOSTS_DISTRIBUTED_COVER_H

#include "ghosts/distributed/messages.h"
#include "spatial/coordinates.h"

static const otr_aabb otr_empty_box = {{{INFINITY, INFINITY, INFINITY}},
                                       {{-INFINITY, -INFINITY, -INFINITY}}};

/* Collective. Given one closed box for each own site, perhaps empty, lists for each other rank the
 * global numbers of the sites whose boxes meet its boxes, in ascending order. */
otreg_status otr_find_overlapping_boxes(const otr_site_space *space, int dimension,
                                        const otr_aabb *boxes, otr_outbox *outbox);

#endif
