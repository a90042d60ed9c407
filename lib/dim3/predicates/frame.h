/* The coordinates in which cells are measured. */
#ifndef OTR_DIM3_PREDICATES_FRAME_H
#define OTR_DIM3_PREDICATES_FRAME_H

#include "dim3/predicates/point.h"

/* Local coordinates are centred on the domain, so that map coordinates lose no digits. */
typedef struct otr3_frame {
    otr3_point origin;
    otr3_point extent;    /* the sides of the domain's box */
    otr3_point tolerance; /* no computed vertex is further off than this, in each coordinate */
} otr3_frame;

static inline otr3_frame otr3_frame_of(otr3_bounds box)
{
    /* Small enough for masses to 12 digits of the total; large enough, at 2048 roundoffs, that few
     * vertices need more than doubles. */
    const double relative_tolerance = 0x1p-42;
    otr3_point extent = otr3_minus(box.high, box.low);
    return (otr3_frame){otr3_scaled(otr3_plus(box.low, box.high), 0.5), extent,
                        otr3_scaled(extent, relative_tolerance)};
}

static inline otr3_point otr3_to_local(const otr3_frame *frame, otr3_point global)
{
    return otr3_minus(global, frame->origin);
}

static inline otr3_point otr3_to_global(const otr3_frame *frame, otr3_point local)
{
    return otr3_plus(frame->origin, local);
}

#endif
