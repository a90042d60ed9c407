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

/* A number, and a bound on its error. */
typedef struct otr3_estimate {
    double value, error;
} otr3_estimate;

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

/* Added to a sum of squares or of sizes, it covers what a determinant loses to underflow. */
#define OTR3_TINY 0x1p-380

/* Bounds the error of each cofactor, given the sum of the squares of the normals: the permanent of
 * three is at most 0.2223 squares^1.5 (Carlen, Lieb and Loss), and its terms take 11 roundoffs. */
static inline double otr3_cofactor_error(double squares)
{
    return 2.6 * OTR_ROUNDOFF * (squares + OTR3_TINY) * sqrt(squares + OTR3_TINY);
}

/* The same for the determinant, given the sum of the sizes: its terms take 21 roundoffs. */
static inline double otr3_determinant_error(double cofactor_error, double sizes)
{
    return 2 * cofactor_error * (sizes + OTR3_TINY);
}

/* base + y for the y at which the planes of three rows meet, by Cramer's rule, and a bound on the
 * error of each coordinate, which is large or NaN where they nearly share a line. `base` may be
 * rounded once. */
static inline otr3_point otr3_estimate_vertex(otr3_point base, otr3_row a, otr3_row b, otr3_row c,
                                              otr3_point *error)
{
    otr3_point bc = otr3_cross(b.normal, c.normal), ca = otr3_cross(c.normal, a.normal);
    otr3_point ab = otr3_cross(a.normal, b.normal);
    double half = 0.5 / otr3_dot(a.normal, bc);
    otr3_point y = otr3_plus(otr3_scaled(bc, a.height), otr3_scaled(ca, b.height));
    y = otr3_scaled(otr3_plus(y, otr3_scaled(ab, c.height)), half);

    otr3_point p = otr3_abs(a.normal), q = otr3_abs(b.normal), r = otr3_abs(c.normal);
    otr3_point qr = otr3_cross_size(q, r);
    otr3_point size =
        otr3_plus(otr3_scaled(qr, a.size), otr3_scaled(otr3_cross_size(r, p), b.size));
    size = otr3_plus(size, otr3_scaled(otr3_cross_size(p, q), c.size));
    /* `half` is off by 11 roundoffs times this, as long as that is far below 1. */
    double condition = 2 * fabs(half) * otr3_dot(p, qr);
    /* Underflow takes up to 2^-1074 from a product, which a size or a normal then multiplies. Below
     * this limit that stays far under the tolerance of the smallest domain. */
    double amplification = fabs(half) * (a.size + b.size + c.size + p.x + p.y + p.z + 1);
    double roundoff = (condition < 0x1p40) & (amplification < 0x1p700) ? OTR_ROUNDOFF : INFINITY;
    double from_size = 15 * fabs(half), from_y = 11 * condition + 4;
    otr3_point sum = otr3_plus(otr3_scaled(size, from_size), otr3_scaled(otr3_abs(y), from_y));
    *error = otr3_scaled(otr3_plus(sum, otr3_scaled(otr3_abs(base), 2)), roundoff);
    return otr3_plus(base, y);
}

#endif
