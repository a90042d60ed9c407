#include "dim2/predicates/hull.h"

#include "dim2/predicates/orientation.h"

#include <stdlib.h>

static int compare_points(const void *first, const void *second)
{
    const otr_numbered_point *a = first, *b = second;
    int order = otr_precedes(b->at, a->at) - otr_precedes(a->at, b->at);
    return order ? order : (a->number > b->number) - (a->number < b->number);
}

void otr_sort_points(int32_t n, otr_numbered_point *points)
{
    qsort(points, (size_t)n, sizeof *points, compare_points);
}

/* Keeps the first of each group of equal points. Returns their count. */
static int32_t sort_distinct(int32_t n, otr_numbered_point *sorted)
{
    otr_sort_points(n, sorted);
    int32_t n_distinct = 0;
    for (int32_t k = 0; k < n; k++) {
        if (n_distinct == 0 || otr_precedes(sorted[n_distinct - 1].at, sorted[k].at)) {
            sorted[n_distinct++] = sorted[k];
        }
    }
    return n_distinct;
}

/* Appends a point to the chain that starts at hull[start], so that the chain only turns left. */
static int32_t extend_chain(const otr_numbered_point *sorted, int32_t *hull, int32_t start,
                            int32_t length, int32_t point)
{
    while (length - start >= 2 &&
           otr_orientation(sorted[hull[length - 2]].at, sorted[hull[length - 1]].at,
                           sorted[point].at) <= 0) {
        length--;
    }
    hull[length] = point;
    return length + 1;
}

int32_t otr_convex_hull(int32_t n, otr_numbered_point *points, int32_t *hull)
{
    int32_t n_distinct = sort_distinct(n, points), length = 0;
    for (int32_t k = 0; k < n_distinct; k++) {
        length = extend_chain(points, hull, 0, length, k);
    }
    int32_t rightmost = length - 1;
    for (int32_t k = n_distinct - 2; k >= 0; k--) {
        length = extend_chain(points, hull, rightmost, length, k);
    }
    return length - 1;
}

bool otr_is_strictly_convex(int32_t n, const otr_numbered_point *polygon)
{
    int32_t n_leftmost = 0; /* one for each time that it goes round */
    for (int32_t k = 0; k < n; k++) {
        otr_point a = polygon[k].at, b = polygon[(k + 1) % n].at, c = polygon[(k + 2) % n].at;
        if (otr_orientation(a, b, c) <= 0) {
            return false;
        }
        n_leftmost += otr_precedes(b, a) && otr_precedes(b, c);
    }
    return n_leftmost == 1;
}
