/* Finding the triangle that holds a site. */
#ifndef OTR_DIM2_TRIANGULATION_WALK_H
#define OTR_DIM2_TRIANGULATION_WALK_H

#include "dim2/triangulation/local_update.h"
#include "dim2/triangulation/power_test.h"

/* A triangle, as an edge from a to b and the apex c. */
typedef struct otr_location {
    int32_t edge;
    otr_seen a, b, c;
} otr_location;

/* Where a walk can start: the anchor of the range's first site that is shown, or a negative number.
 */
static inline int32_t otr_first_anchor(const otr_triangulation *mesh, otr_range range)
{
    int32_t site = range.begin;
    while (site < range.end && mesh->anchor[site] < 0) {
        site++;
    }
    return site < range.end ? mesh->anchor[site] : -1;
}

/* Walks from the triangle of `at->edge` across edges that have the site on their far side, which
 * in a regular triangulation never leads in a circle. False if it would have to leave the range. */
static inline bool otr_walk(const otr_view *view, otr_range range, otr_location *at)
{
    const otr_triangle *triangle = view->mesh->triangle;
    int32_t edge = at->edge;
    otr_seen a = otr_see(view, otr_tail(triangle, edge));
    otr_seen b = otr_see(view, otr_head(triangle, edge));
    for (bool cross = otr_is_right_of(view, a, b);; cross = true) {
        if (cross) {
            if (!otr_owns(range, a.vertex) && !otr_owns(range, b.vertex)) {
                return false;
            }
            otr_seen tail = b;
            b = a;
            a = tail;
            edge = otr_twin(triangle, edge);
        }
        otr_seen c = otr_see(view, otr_apex(triangle, edge));
        if (otr_is_right_of(view, b, c)) {
            edge = otr_next_edge(edge);
            a = b;
            b = c;
        } else if (otr_is_right_of(view, c, a)) {
            edge = otr_previous_edge(edge);
            b = a;
            a = c;
        } else {
            *at = (otr_location){edge, a, b, c};
            return true;
        }
    }
}

#endif
