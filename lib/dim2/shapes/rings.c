#include "dim2/shapes/rings.h"

#include "base/error.h"
#include "base/memory.h"
#include "dim2/predicates/orientation.h"

typedef struct otr_ring {
    int32_t parent;  /* the ring directly round it; known once the orientation is */
    int orientation; /* the direction of its lower sides; 0 until one is met */
    int32_t net;     /* the sum of the directions of the sides that are being crossed */
} otr_ring;

static bool lies_between(otr_point before, otr_point at, otr_point after)
{
    return otr_precedes(before, at) == otr_precedes(at, after) &&
           otr_orientation(before, at, after) == 0;
}

/* Lists the corners among the vertices from `first` up to `end`, and returns their count. */
static int32_t find_corners(const double *vertices, int32_t first, int32_t end,
                            otr_numbered_point *corners)
{
    int32_t n = 0, n_corners = 0;
    for (int32_t k = first; k < end; k++) {
        corners[n] = (otr_numbered_point){otr_point_at(vertices, k), k};
        n += !otr_same_point(corners[n].at, otr_point_at(vertices, k + 1 < end ? k + 1 : first));
    }
    otr_point start = corners[0].at, before = corners[n > 0 ? n - 1 : 0].at;
    for (int32_t k = 0; k < n; k++) {
        otr_point at = corners[k].at;
        if (!lies_between(before, at, k + 1 < n ? corners[k + 1].at : start)) {
            corners[n_corners++] = corners[k];
        }
        before = at;
    }
    return n_corners;
}

static void add_ring(otr_rings *rings, int32_t ring, int32_t n, const otr_numbered_point *corners)
{
    double area = 0;
    for (int32_t k = 1; k + 1 < n; k++) {
        area += otr_signed_area(corners[0].at, corners[k].at, corners[k + 1].at);
    }
    for (int32_t k = 0; k < n; k++) {
        otr_numbered_point from = corners[k], to = corners[(k + 1) % n];
        bool forward = otr_precedes(from.at, to.at);
        rings->sides[rings->n_sides++] = (otr_ring_side){
            {forward ? from : to, forward ? to : from}, ring, forward ? 1 : -1, fabs(area)};
    }
}

otreg_status otr_rings_init(otr_rings *rings, int32_t n_rings, const int32_t *start,
                            const double *vertices)
{
    *rings = (otr_rings){n_rings, 0, OTR_ALLOCATE(otr_ring_side, start[n_rings]),
                         OTR_ALLOCATE_ZEROED(otr_ring, n_rings)};
    otr_numbered_point *corners = OTR_ALLOCATE_ZEROED(otr_numbered_point, start[n_rings]);
    bool allocated = rings->sides && rings->rings && corners;
    for (int32_t ring = 0; allocated && ring < n_rings; ring++) {
        add_ring(rings, ring, find_corners(vertices, start[ring], start[ring + 1], corners),
                 corners);
    }
    free(corners);
    return allocated ? OTREG_OK : OTR_NO_MEMORY("the polygon");
}

void otr_rings_release(otr_rings *rings)
{
    free(rings->sides);
    free(rings->rings);
}

/* Where the ring enters a side (0), or leaves it (1). */
static otr_numbered_point end_of(const otr_ring_side *side, int end)
{
    return side->ends[end ^ (side->direction < 0)];
}

bool otr_rings_are_hull(const otr_rings *rings, const otr_domain *hull)
{
    int32_t n = rings->n_sides, start = 0;
    while (start < n && !otr_same_point(end_of(&rings->sides[start], 0).at, hull->corners[0])) {
        start++;
    }
    bool forward = rings->n_rings == 1 && n == hull->n_sides, backward = forward;
    for (int32_t k = 0; k < n && (forward || backward); k++) {
        forward &= otr_same_point(end_of(&rings->sides[(start + k) % n], 0).at, hull->corners[k]);
        backward &=
            otr_same_point(end_of(&rings->sides[(start + n - k) % n], 0).at, hull->corners[k]);
    }
    return forward || backward;
}

otreg_status otr_refuse_crossing(const otr_rings *rings, const otr_ring_side *a,
                                 const otr_ring_side *b)
{
    if (b < a) {
        return otr_refuse_crossing(rings, b, a);
    }
    if (rings->n_rings == 1) {
        return OTR_REFUSE("the polygon intersects itself: the edge from vertex %d to %d meets the "
                          "edge from vertex %d to %d",
                          end_of(a, 0).number, end_of(a, 1).number, end_of(b, 0).number,
                          end_of(b, 1).number);
    }
    return OTR_REFUSE("the edge from vertex %d to %d, in ring %d, crosses the edge from vertex %d "
                      "to %d, in ring %d",
                      end_of(a, 0).number, end_of(a, 1).number, a->ring, end_of(b, 0).number,
                      end_of(b, 1).number, b->ring);
}

static otreg_status refuse_winding(const otr_rings *rings, int32_t ring, otr_point at)
{
    if (rings->n_rings == 1) {
        return OTR_REFUSE(
            "the polygon intersects itself: it crosses or repeats its own path by (%.15g, %.15g)",
            at.x, at.y);
    }
    return OTR_REFUSE("ring %d crosses or repeats its own path by (%.15g, %.15g)", ring, at.x,
                      at.y);
}

/* Of two rings that both seem to be its parent, it crosses one that is not round the other. */
static otreg_status refuse_parents(const otr_rings *rings, int32_t ring, int32_t a, int32_t b,
                                   otr_point at)
{
    int32_t outer = a;
    while (outer != b && outer != OTR_NO_RING) {
        outer = rings->rings[outer].parent;
    }
    int32_t other = outer == b ? a : b;
    return OTR_REFUSE("rings %d and %d cross by (%.15g, %.15g)", ring < other ? ring : other,
                      ring < other ? other : ring, at.x, at.y);
}

static otreg_status enter(otr_rings *rings, int32_t index, otr_point at, int32_t *innermost)
{
    otr_ring *ring = &rings->rings[index];
    if (ring->orientation == 0) {
        *ring = (otr_ring){*innermost, ring->net > 0 ? 1 : -1, ring->net};
    }
    if (ring->parent != *innermost) {
        return refuse_parents(rings, index, *innermost, ring->parent, at);
    }
    if (ring->net != ring->orientation) {
        return refuse_winding(rings, index, at);
    }
    ring->net = 0;
    *innermost = index;
    return OTREG_OK;
}

otreg_status otr_rings_step_across(otr_rings *rings, int32_t n, const otr_ring_side *const *sides,
                                   otr_point at, int32_t *innermost)
{
    for (int32_t k = 0; k < n; k++) {
        rings->rings[sides[k]->ring].net += sides[k]->direction;
    }
    while (*innermost != OTR_NO_RING && rings->rings[*innermost].net != 0) {
        otr_ring *left = &rings->rings[*innermost];
        if (left->net != -left->orientation) {
            return refuse_winding(rings, *innermost, at);
        }
        left->net = 0;
        *innermost = left->parent;
    }
    for (int32_t k = 0; k < n; k++) {
        if (rings->rings[sides[k]->ring].net != 0) {
            OTR_TRY(enter(rings, sides[k]->ring, at, innermost));
        }
    }
    return OTREG_OK;
}
