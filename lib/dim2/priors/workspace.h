/* One worker's memory for cutting cells. It only grows, so most cells allocate nothing. */
#ifndef OTR_DIM2_PRIORS_WORKSPACE_H
#define OTR_DIM2_PRIORS_WORKSPACE_H

#include "dim2/priors/prior.h"

enum { OTR_MAX_HALVINGS = 60 };

typedef struct otr_workspace {
    const otr_cell *cell;
    otr_border *borders; /* of the cell's edges */
    size_t border_capacity;
    otr_region whole;                       /* the cell */
    otr_region halves[OTR_MAX_HALVINGS][2]; /* at each depth of halving it */
    otr_region piece, spare;                /* its overlap with one element */
} otr_workspace;

/* The workspace at `*scratch`, made if need be, and set to the cell. NULL if memory ran out. */
otr_workspace *otr_workspace_for(const otr_cell *cell, void **scratch);
void otr_workspace_destroy(void *scratch);

/* The `visit_pieces` of a prior whose domain is convex. */
otreg_status otr_visit_whole_cell(const otr_planar_prior *prior, const otr_cell *cell,
                                  void **scratch, otr_piece_fn visit, void *context);

/* What to do with one part of a cell. False if memory ran out. */
typedef bool (*otr_part_fn)(void *context, const otr_region *part);

/* Runs on the cell, or on parts of it if it has many edges, so that each element has to meet only
 * the few edges near it. False if memory ran out. */
bool otr_for_each_part(otr_workspace *work, otr_part_fn run, void *context);

#endif
