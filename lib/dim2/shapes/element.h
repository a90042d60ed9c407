/* The triangles of a mesh. Each holds its own corners, so a mesh need not be conforming. */
#ifndef OTR_DIM2_SHAPES_ELEMENT_H
#define OTR_DIM2_SHAPES_ELEMENT_H

#include "dim2/predicates/frame.h"

#include <otreg/status.h>
#include <stdint.h>

/* Three times as many sides still have an int32_t index. */
#define OTR_MAX_TRIANGLES 250000000

enum { OTR_NO_TRIANGLE = -1 };

/* Side k runs from corner k to the next. */
typedef struct otr_element {
    otr_point corners[3]; /* in the caller's coordinates */
    double area;
    int32_t across[3]; /* the triangle that runs back along each side, or OTR_NO_TRIANGLE */
    int32_t number;    /* its place before any reordering */
    bool flipped;      /* corners 1 and 2 were swapped */
} otr_element;

typedef struct otr_elements {
    int32_t n;
    otr_element *items;
} otr_elements;

static inline void otr_element_to_local(const otr_frame *frame, const otr_element *triangle,
                                        otr_point local[3])
{
    for (int k = 0; k < 3; k++) {
        local[k] = otr_to_local(frame, triangle->corners[k]);
    }
}

/* Given their corners alone, numbers and measures the triangles, turns them counterclockwise, and
 * drops those without area. */
void otr_elements_orient(otr_elements *triangles);

/* Links oriented triangles to those across, and lists their boundary: each side that no other runs
 * back along, as side 0 of a copy of its triangle. Sides at hanging nodes are among them. The
 * caller frees it. */
otreg_status otr_elements_find_boundary(otr_elements *triangles, otr_elements *boundary);

#endif
