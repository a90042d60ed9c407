/* Closed rings as a set of sides, and how they nest. */
#ifndef OTR_DIM2_SHAPES_RINGS_H
#define OTR_DIM2_SHAPES_RINGS_H

#include "dim2/predicates/domain.h"
#include "dim2/predicates/hull.h"

enum { OTR_NO_RING = -1 };

/* From one corner of a ring to the next. Repeated and collinear vertices are no corners. */
typedef struct otr_ring_side {
    otr_numbered_point ends[2]; /* in lexicographic order, with the caller's indices */
    int32_t ring;
    int direction;    /* 1 if the ring runs from ends[0] to ends[1], else -1 */
    double ring_area; /* of two rings that nest, the larger is the outer */
} otr_ring_side;

typedef struct otr_rings {
    int32_t n_rings, n_sides;
    otr_ring_side *sides; /* in the caller's order */
    struct otr_ring *rings;
} otr_rings;

/* For checked arguments. */
otreg_status otr_rings_init(otr_rings *rings, int32_t n_rings, const int32_t *start,
                            const double *vertices);
/* Also for zeroed ones, and after a failed init. */
void otr_rings_release(otr_rings *rings);

/* Whether they are one ring that runs once round its own convex hull. */
bool otr_rings_are_hull(const otr_rings *rings, const otr_domain *hull);

/* Steps upwards across n sides that run along each other from a point, outer rings first, and
 * updates the innermost ring round the place. Rings that do not cross wind once at most, always the
 * same way, and each lies directly within the same other one everywhere: it refuses any others. */
otreg_status otr_rings_step_across(otr_rings *rings, int32_t n, const otr_ring_side *const *sides,
                                   otr_point at, int32_t *innermost);

otreg_status otr_refuse_crossing(const otr_rings *rings, const otr_ring_side *a,
                                 const otr_ring_side *b);

#endif
