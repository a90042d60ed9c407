/* The exact predicates on the vertices of the triangulation, each behind an inline filter.
 *
 * Ties are broken by symbolic perturbation of the weights (Devillers and Teillaud, Comput. Geom.
 * 44, 2011): each vertex gains an infinitesimal on those after it, the sides first, then the sites
 * from left to right. A cell without area lies between others, one of which comes before it. So it
 * vanishes, and its neighbours meet across it. */
#ifndef OTR_DIM2_TRIANGULATION_POWER_TEST_H
#define OTR_DIM2_TRIANGULATION_POWER_TEST_H

#include "dim2/predicates/row.h"
#include "dim2/triangulation/triangulation.h"

/* The orientation of three vertices: 1 counterclockwise, 0 on a line, -1 clockwise. */
int otr_vertex_orientation(const otr_triangulation *tri, int32_t a, int32_t b, int32_t c);

/* Whether a site has less (1), equal (0) or more (-1) power than a, b, c at their corner. */
int otr_power_test(const otr_triangulation *tri, int32_t site, int32_t a, int32_t b, int32_t c);

/* Whether it has less once ties are broken. */
bool otr_in_conflict_exactly(const otr_triangulation *tri, int32_t site, int32_t a, int32_t b,
                             int32_t c);

/* The site that is being tested, and to which the other vertices are referred. */
typedef struct otr_query {
    const otr_triangulation *tri;
    const otr_site *all;
    otr_site own;
    double lift;
    int32_t site;
} otr_query;

/* A vertex, lifted relative to that site. */
typedef struct otr_lifted {
    otr_row row;
    double square; /* of its normal */
    int32_t vertex;
} otr_lifted;

static inline otr_query otr_query_of(const otr_triangulation *tri, int32_t site)
{
    return (otr_query){tri, tri->sites->site, tri->sites->site[site], tri->sites->lift, site};
}

static inline otr_lifted otr_lift(const otr_query *query, int32_t vertex)
{
    otr_row row;
    if (__builtin_expect(vertex >= 0, 1)) {
        row = otr_row_of_site(query->own, query->all[vertex], query->lift);
    } else {
        const otr_point *ends = query->tri->domain->corners + ~vertex;
        row = otr_row_of_line(otr_scaled(query->own.at, query->lift), ends[0], ends[1]);
    }
    return (otr_lifted){row, otr_dot(row.normal, row.normal), vertex};
}

/* Whether the site lies strictly right of the edge from a to b. */
static inline bool otr_is_right_of(const otr_query *query, otr_lifted a, otr_lifted b)
{
    otr_estimate turn = otr_estimate_cross(a.row.normal, b.row.normal);
    if (__builtin_expect(fabs(turn.value) > turn.error, 1)) {
        return turn.value < 0;
    }
    return otr_vertex_orientation(query->tri, query->site, a.vertex, b.vertex) < 0;
}

/* Coarser and cheaper than otr_estimate_determinant(), by |a x b| <= (|a|^2 + |b|^2) / 2. */
static inline otr_estimate otr_quick_determinant(otr_lifted a, otr_lifted b, otr_lifted c)
{
    return (otr_estimate){otr_estimate_determinant(a.row, b.row, c.row).value,
                          (a.square + b.square + c.square + OTR_TINY) *
                              (a.row.size + b.row.size + c.row.size + OTR_TINY) *
                              (7 * OTR_ROUNDOFF)};
}

/* Whether the site is in conflict with the triangle a, b, c. For three of its own neighbours in a
 * row, the same sign says whether its edge to b is regular. */
static inline bool otr_in_conflict(const otr_query *query, otr_lifted a, otr_lifted b, otr_lifted c)
{
    otr_estimate determinant = otr_quick_determinant(a, b, c);
    if (__builtin_expect(fabs(determinant.value) > determinant.error, 1)) {
        return determinant.value > 0;
    }
    return otr_in_conflict_exactly(query->tri, query->site, a.vertex, b.vertex, c.vertex);
}

#endif
