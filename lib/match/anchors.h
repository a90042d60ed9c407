/* Where a site can most cheaply win mass, if only its own weight rises.
 *
 * The centroids of the present cells serve as anchors. A line through a centroid has mass on both
 * sides, so a site that ties with a cell's owner there gains mass, however the density is spread.
 * And a cell survives as long as no other site goes beyond such a tie. */
#ifndef OTR_MATCH_ANCHORS_H
#define OTR_MATCH_ANCHORS_H

#include "match/level.h"

/* The team of a cell whose centroid is not an anchor. */
enum { OTR_NO_TEAM = -1 };

/* A binary tree of boxes over ranges of the level's sites. */
typedef struct otr_anchors {
    const otr_level *level;
    const int32_t *team; /* of each cell */
    const double *margins;
    struct otr_anchor_node *nodes;
} otr_anchors;

/* A site, which passes over the anchors of its own team and of cells that are too small. */
typedef struct otr_seeker {
    otr_point site;
    int32_t team;
    double least_mass;
} otr_seeker;

typedef struct otr_tie {
    int32_t anchor; /* the cell's site; -1 for none */
    double weight;  /* at which the seeker ties there */
} otr_tie;

/* Of an evaluated level, whose weights must stay those of the evaluation at every anchor. */
otreg_status otr_anchors_init(otr_anchors *anchors, const otr_level *level, const int32_t *team);
void otr_anchors_release(otr_anchors *anchors);

/* The tie at the least weight, if that is below `limit`. */
otr_tie otr_anchors_first_tie(const otr_anchors *anchors, otr_seeker seeker, double limit);

/* Gives each anchor a margin. The tree goes on reading them, and they may only shrink. */
void otr_anchors_set_margins(otr_anchors *anchors, const double *margins);

/* Lists the ties below `limit` plus their anchor's margin, and returns their number. */
int32_t otr_anchors_list_ties(const otr_anchors *anchors, otr_seeker seeker, double limit,
                              otr_tie *ties);

#endif
