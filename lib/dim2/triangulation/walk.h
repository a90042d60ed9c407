/* Point location by a visibility walk (Devillers, Pion and Teillaud, SoCG 2001). */
#ifndef OTR_DIM2_TRIANGULATION_WALK_H
#define OTR_DIM2_TRIANGULATION_WALK_H

#include "dim2/triangulation/local_update.h"
#include "dim2/triangulation/power_test.h"

/* A triangle, as an edge from a to b and the apex c. */
typedef struct otr_location {
    int32_t edge;
    otr_lifted a, b, c;
} otr_location;

/* Where a walk can start: an edge of the range's first visible site, or a negative number. */
static inline int32_t otr_first_incident(const otr_triangulation *tri, otr_range range)
{
    int32_t site = range.begin;
    while (site < range.end && tri->incident[site] < 0) {
        site++;
    }
    return site < range.end ? tri->incident[site] : -1;
}

/* Walks from the triangle of `at->edge` across edges that have the site on their far side, which
 * in a regular triangulation never leads in a circle. False if it would have to leave the range. */
static inline bool otr_walk(const otr_query *query, otr_range range, otr_location *at)
{
    const otr_triangle *triangle = query->tri->triangle;
    int32_t edge = at->edge;
    otr_lifted a = otr_lift(query, otr_tail(triangle, edge));
    otr_lifted b = otr_lift(query, otr_head(triangle, edge));
    for (bool cross = otr_is_right_of(query, a, b);; cross = true) {
        if (cross) {
            if (!otr_owns(range, a.vertex) && !otr_owns(range, b.vertex)) {
                return false;
            }
            otr_lifted tail = b;
            b = a;
            a = tail;
            edge = otr_twin(triangle, edge);
        }
        otr_lifted c = otr_lift(query, otr_apex(triangle, edge));
        if (otr_is_right_of(query, b, c)) {
            edge = otr_next_edge(edge);
            a = b;
            b = c;
        } else if (otr_is_right_of(query, c, a)) {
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
