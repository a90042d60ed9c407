/* A half-space in floating point, and the filters that settle nearly every decision.
 *
 * Seen from the site d, with y = x - lift d, each half-space is 2 normal.y <= height:
 *
 *     against the site b:      normal = b - d,     height = lift |b - d|^2 - (weight_b - weight_d)
 *     along a plane through p: the outward normal, height = 2 normal.(p - lift d)
 *
 * The determinant of four rows (normal, height) is that of the first three normals, times the
 * slack height - 2 normal.y of the fourth row at their vertex. */
#ifndef OTR_DIM3_PREDICATES_ROW_H
#define OTR_DIM3_PREDICATES_ROW_H

#include "dim3/predicates/sites.h"
#include "exact/error_bound.h"

typedef struct otr3_row {
    otr3_point normal; /* each coordinate within 2 roundoffs */
    double height;     /* within 6 roundoffs of `size` */
    double size;
} otr3_row;

static inline otr3_row otr3_row_of_site(otr3_site viewer, otr3_site neighbour, double lift)
{
    otr3_point normal = otr3_minus(neighbour.at, viewer.at);
    double lifted = lift * otr3_dot(normal, normal), advantage = neighbour.weight - viewer.weight;
    return (otr3_row){normal, lifted - advantage, lifted + fabs(advantage)};
}

static inline otr3_row otr3_row_of_plane(otr3_point viewpoint, otr3_point normal,
                                         otr3_point through)
{
    otr3_point reach = otr3_scaled(otr3_minus(through, viewpoint), 2);
    return (otr3_row){normal, otr3_dot(normal, reach), otr3_dot(otr3_abs(normal), otr3_abs(reach))};
}

static inline double otr3_triple(otr3_point a, otr3_point b, otr3_point c)
{
    return otr3_dot(a, otr3_cross(b, c));
}

/* Weights under which four normals sum to 0. The determinant of their rows is the negative of the
 * same sum of heights. Seen from a site, and for the vertices of a tetrahedron, they are the
 * site's barycentric coordinates times the tetrahedron's orientation. */
static inline void otr3_cofactors(otr3_point a, otr3_point b, otr3_point c, otr3_point d,
                                  double cofactor[4])
{
    otr3_point ab = otr3_cross(a, b), cd = otr3_cross(c, d);
    cofactor[0] = otr3_dot(b, cd);
    cofactor[1] = -otr3_dot(a, cd);
    cofactor[2] = otr3_dot(d, ab);
    cofactor[3] = -otr3_dot(c, ab);
}

#endif
