/* The exact decisions on the vertices of the triangulation, each behind an inline filter.
 *
 * Where four cells and sides meet in a point, each gains an infinitesimal on those after it: the
 * sides first, then the sites from left to right. A cell without area lies between others, one of
 * which comes before it. So it vanishes, and its neighbours meet across it. */
#ifndef OTR_DIM2_TRIANGULATION_POWER_TEST_H
#define OTR_DIM2_TRIANGULATION_POWER_TEST_H

#include "dim2/predicates/row.h"
#include "dim2/triangulation/triangulation.h"

/* The orientation of three vertices: 1 counterclockwise, 0 on a line, -1 clockwise. */
int otr_vertex_orientation(const otr_triangulation *mesh, int32_t a, int32_t b, int32_t c);

/* Whether a site wins (1), ties (0) or loses (-1) at the corner of the triangle a, b, c. */
int otr_contest(const otr_triangulation *mesh, int32_t site, int32_t a, int32_t b, int32_t c);

/* Whether it wins once ties are broken. */
bool otr_wins_exactly(const otr_triangulation *mesh, int32_t site, int32_t a, int32_t b, int32_t c);

/* One site's view of the other vertices. */
typedef struct otr_view {
    const otr_triangulation *mesh;
    const otr_site *all;
    otr_site own;
    double lift;
    int32_t site;
} otr_view;

/* A vertex in that view. */
typedef struct otr_seen {
    otr_row row;
    double square; /* of its normal */
    int32_t vertex;
} otr_seen;

static inline otr_view otr_view_from(const otr_triangulation *mesh, int32_t site)
{
    return (otr_view){mesh, mesh->sites->site, mesh->sites->site[site], mesh->sites->lift, site};
}

static inline otr_seen otr_see(const otr_view *view, int32_t vertex)
{
    otr_row row;
    if (__builtin_expect(vertex >= 0, 1)) {
        row = otr_row_of_site(view->own, view->all[vertex], view->lift);
    } else {
        const otr_point *ends = view->mesh->domain->corners + ~vertex;
        row = otr_row_of_line(otr_scaled(view->own.at, view->lift), ends[0], ends[1]);
    }
    return (otr_seen){row, otr_dot(row.normal, row.normal), vertex};
}

/* Whether the site lies strictly right of the edge from a to b. */
static inline bool otr_is_right_of(const otr_view *view, otr_seen a, otr_seen b)
{
    otr_estimate turn = otr_estimate_cross(a.row.normal, b.row.normal);
    if (__builtin_expect(fabs(turn.value) > turn.error, 1)) {
        return turn.value < 0;
    }
    return otr_vertex_orientation(view->mesh, view->site, a.vertex, b.vertex) < 0;
}

/* Coarser and cheaper than otr_estimate_determinant(), by |a x b| <= (|a|^2 + |b|^2) / 2. */
static inline otr_estimate otr_quick_determinant(otr_seen a, otr_seen b, otr_seen c)
{
    return (otr_estimate){otr_estimate_determinant(a.row, b.row, c.row).value,
                          (a.square + b.square + c.square + OTR_TINY) *
                              (a.row.size + b.row.size + c.row.size + OTR_TINY) *
                              (7 * OTR_ROUNDOFF)};
}

/* Whether the site takes the corner of the triangle a, b, c. For three of its own neighbours in a
 * row, the same sign says whether its edge to b is regular. */
static inline bool otr_wins(const otr_view *view, otr_seen a, otr_seen b, otr_seen c)
{
    otr_estimate determinant = otr_quick_determinant(a, b, c);
    if (__builtin_expect(fabs(determinant.value) > determinant.error, 1)) {
        return determinant.value > 0;
    }
    return otr_wins_exactly(view->mesh, view->site, a.vertex, b.vertex, c.vertex);
}

#endif
