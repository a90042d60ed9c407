/* The coordinates in which cells are measured. */
#ifndef OTR_DIM2_PREDICATES_FRAME_H
#define OTR_DIM2_PREDICATES_FRAME_H

#include "dim2/predicates/point.h"
#include "exact/multilimb.h"

/* Local coordinates: centred on the domain, so that map coordinates lose no digits, and turned
 * along it if it is a slanted sliver, so that its width keeps them too. */
typedef struct otr_frame {
    otr_point origin;
    otr_point axis; /* a unit vector; (1, 0) unless `turned` */
    bool turned;
    otr_point extent;    /* the sides of the domain's box, in local coordinates */
    otr_point tolerance; /* no computed corner is further off than this, in each coordinate */
} otr_frame;

/* The frame of a convex polygon. */
otr_frame otr_frame_of(int32_t n_corners, const otr_point *corners, double area);

/* For otr_to_local(). */
otr_point otr_to_turned(const otr_frame *frame, otr_point global);

/* Within the frame's tolerance for points of the domain. */
static inline otr_point otr_to_local(const otr_frame *frame, otr_point global)
{
    return frame->turned ? otr_to_turned(frame, global) : otr_minus(global, frame->origin);
}

otr_point otr_to_global(const otr_frame *frame, otr_point local);
/* For a difference of two points. */
otr_point otr_direction_to_global(const otr_frame *frame, otr_point local);

/* To a few ulps, for the point origin + (x, y) / denominator. */
otr_point otr_exact_to_local(const otr_frame *frame, const otr_exact *x, const otr_exact *y,
                             const otr_exact *denominator);

#endif
