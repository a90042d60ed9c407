/* Where a site can most cheaply win mass, if only its own weight rises.
 *
 * The centroids of the present cells serve as anchors. A line through a centroid has mass on both
 * sides, so a site that ties with a cell's owner there gains mass, however the density is spread.
 * And a cell survives as long as no other site goes beyond such a tie. */
#ifndef OTR_TRANSPORT_MATCH_ANCHORS_H
#define OTR_TRANSPORT_MATCH_ANCHORS_H

#include "transport/match_level.h"

/* The team of a cell whose centroid is not an anchor. */
enum { OTR_NO_TEAM = -1 };

/* A binary tree of boxes over ranges of the level's sites. */
typedef struct otr_anchors {
    const otr_level *level;
    const int32_t *team; /* of each site */
    double *centroids;
    struct otr_anchor_node *nodes;
} otr_anchors;

typedef struct otr_tie {
    int32_t anchor; /* the cell's site; -1 for none */
    double weight;
} otr_tie;

/* Of an evaluated level, whose weights must stay those of the evaluation at every anchor. */
otreg_status otr_anchors_init(otr_anchors *anchors, const otr_level *level, const int32_t *team);
/* Also after a failed init. */
void otr_anchors_release(otr_anchors *anchors);

/* The least weight below `limit` at which a site ties at an anchor that is not of its team. */
otr_tie otr_anchors_first_tie(const otr_anchors *anchors, otr_point site, int32_t team,
                              double limit);

#endif
