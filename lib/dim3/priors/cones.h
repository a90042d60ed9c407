/* Cuts a piece into cones over the triangles of its faces. Each array has room for the piece's
 * capacity, and the cones for three times that. */
#ifndef OTR_DIM3_PRIORS_CONES_H
#define OTR_DIM3_PRIORS_CONES_H

#include "dim3/priors/density.h"
#include "dim3/shapes/piece.h"

/* Bounds on what the rounding of the vertices does to a piece's mass, and to that of any face. */
typedef struct otr3_cone_errors {
    double mass, face;
} otr3_cone_errors;

/* Lists them, and measures them by their vertices. */
otr3_cone_errors otr3_measure_cones(const otr3_piece *piece, const otr3_density *density,
                                    otr3_cones *cones);

/* Measures them again by determinants (cells/thin.h). Without `masses` those become 0. */
void otr3_remeasure_cones(const otr3_piece *piece, const otr3_density *density, bool masses,
                          otr3_cones *cones);

#endif
