#include "dim2/shapes/outline.h"

#include "base/error.h"
#include "base/memory.h"
#include "dim2/predicates/orientation.h"
#include "dim2/shapes/triangle.h"

static void copy_distinct(otr_outline *outline, int32_t n_vertices, const double *vertices)
{
    for (int32_t k = 0; k < n_vertices; k++) {
        otr_point at = otr_point_at(vertices, k);
        if (!otr_same_point(at, otr_point_at(vertices, (k + 1) % n_vertices))) {
            outline->corners[outline->n++] = (otr_outline_corner){at, k};
        }
    }
}

static otreg_status drop_collinear(otr_outline *outline)
{
    otr_outline_corner *corners = outline->corners;
    int32_t n = outline->n;
    otr_point first = corners[0].at;
    otr_point before = corners[n - 1].at;
    outline->n = 0;
    for (int32_t k = 0; k < n; k++) {
        otr_point at = corners[k].at;
        otr_point after = k + 1 < n ? corners[k + 1].at : first;
        if (otr_orientation(before, at, after) != 0) {
            corners[outline->n++] = corners[k];
        } else if (otr_precedes(before, at) != otr_precedes(at, after)) {
            return OTR_REFUSE("the polygon intersects itself: it doubles back at vertex %d, "
                              "(%.15g, %.15g)",
                              corners[k].vertex, at.x, at.y);
        }
        before = at;
    }
    return OTREG_OK;
}

otreg_status otr_outline_init(otr_outline *outline, int32_t n_vertices, const double *vertices)
{
    *outline = (otr_outline){0, OTR_ALLOCATE_ZEROED(otr_outline_corner, n_vertices)};
    if (!outline->corners) {
        return OTR_NO_MEMORY("the polygon");
    }
    copy_distinct(outline, n_vertices, vertices);
    return drop_collinear(outline);
}

static bool follows_hull(const otr_outline *outline, const otr_domain *hull, int32_t start,
                         int32_t step)
{
    int32_t n = outline->n;
    for (int32_t k = 0; k < n; k++) {
        if (!otr_same_point(outline->corners[(start + n + step * k) % n].at, hull->corners[k])) {
            return false;
        }
    }
    return true;
}

bool otr_outline_is_hull(const otr_outline *outline, const otr_domain *hull)
{
    if (outline->n != hull->n_sides) {
        return false;
    }
    int32_t start = 0;
    while (start < outline->n && !otr_same_point(outline->corners[start].at, hull->corners[0])) {
        start++;
    }
    return follows_hull(outline, hull, start, 1) || follows_hull(outline, hull, start, -1);
}
