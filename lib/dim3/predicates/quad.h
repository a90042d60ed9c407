/* Four numbers, points or rows at a time, in the vectors of GCC and Clang. A tetrahedron has four
 * of everything, and too few for the compiler to vectorise a loop over them. */
#ifndef OTR_DIM3_PREDICATES_QUAD_H
#define OTR_DIM3_PREDICATES_QUAD_H

#include "dim3/predicates/row.h"

/* Whatever takes or returns a vector is inlined, so no calling convention applies. */
#pragma GCC diagnostic ignored "-Wpsabi"
#define OTR3_INLINE __attribute__((always_inline)) static inline

typedef double otr3_quad __attribute__((vector_size(32), aligned(8)));
/* What a comparison gives: -1 where it holds, and else 0. */
typedef int64_t otr3_mask __attribute__((vector_size(32), aligned(8)));

typedef struct otr3_quad_point {
    otr3_quad x, y, z;
} otr3_quad_point;

typedef struct otr3_quad_row {
    otr3_quad_point normal;
    otr3_quad height, size;
} otr3_quad_row;

/* One member of four structures, given an array of pointers to them. */
#define OTR3_GATHER(four, member)                                                                  \
    ((otr3_quad){(four)[0]->member, (four)[1]->member, (four)[2]->member, (four)[3]->member})
#define OTR3_GATHER_POINT(four, member)                                                            \
    otr3_in_lanes(&(four)[0]->member, &(four)[1]->member, &(four)[2]->member, &(four)[3]->member)

OTR3_INLINE otr3_quad_point otr3_in_lanes(const otr3_point *a, const otr3_point *b,
                                          const otr3_point *c, const otr3_point *d)
{
    return (otr3_quad_point){
        {a->x, b->x, c->x, d->x}, {a->y, b->y, c->y, d->y}, {a->z, b->z, c->z, d->z}};
}

OTR3_INLINE otr3_quad otr3_splat(double a)
{
    return (otr3_quad){a, a, a, a};
}

OTR3_INLINE otr3_quad_point otr3_splat_point(otr3_point a)
{
    return (otr3_quad_point){otr3_splat(a.x), otr3_splat(a.y), otr3_splat(a.z)};
}

OTR3_INLINE otr3_point otr3_lane(otr3_quad_point a, int lane)
{
    return (otr3_point){a.x[lane], a.y[lane], a.z[lane]};
}

OTR3_INLINE void otr3_set_lane(otr3_quad_point *a, int lane, otr3_point point)
{
    a->x[lane] = point.x;
    a->y[lane] = point.y;
    a->z[lane] = point.z;
}

/* Lane k receives lane k + by, cyclically. */
OTR3_INLINE otr3_quad otr3_rotated(otr3_quad a, int by)
{
    return (otr3_quad){a[by & 3], a[(by + 1) & 3], a[(by + 2) & 3], a[(by + 3) & 3]};
}

OTR3_INLINE otr3_quad_point otr3_rotated_point(otr3_quad_point a, int by)
{
    return (otr3_quad_point){otr3_rotated(a.x, by), otr3_rotated(a.y, by), otr3_rotated(a.z, by)};
}

/* The sum of the lanes, in each. */
OTR3_INLINE otr3_quad otr3_total(otr3_quad a)
{
    otr3_quad pairs = a + otr3_rotated(a, 2);
    return pairs + (otr3_quad){pairs[1], pairs[0], pairs[3], pairs[2]};
}

/* Bit k tells whether the comparison holds in lane k. */
OTR3_INLINE unsigned otr3_bits(otr3_mask holds)
{
    otr3_mask bits = holds & (otr3_mask){1, 2, 4, 8};
    bits |= (otr3_mask){bits[2], bits[3], bits[0], bits[1]};
    return (unsigned)(bits[0] | bits[1]);
}

OTR3_INLINE otr3_quad otr3_magnitude(otr3_quad a)
{
    return (otr3_quad)((otr3_mask)a & INT64_MAX);
}

/* Both give b where either is NaN. */
OTR3_INLINE otr3_quad otr3_larger(otr3_quad a, otr3_quad b)
{
    otr3_mask first = (otr3_mask)(a > b);
    return (otr3_quad)((first & (otr3_mask)a) | (~first & (otr3_mask)b));
}

OTR3_INLINE otr3_quad otr3_smaller(otr3_quad a, otr3_quad b)
{
    otr3_mask first = (otr3_mask)(a < b);
    return (otr3_quad)((first & (otr3_mask)a) | (~first & (otr3_mask)b));
}

OTR3_INLINE double otr3_largest_lane(otr3_quad a)
{
    return otr_max(otr_max(a[0], a[1]), otr_max(a[2], a[3]));
}

OTR3_INLINE otr3_quad otr3_root(otr3_quad a)
{
    otr3_quad root;
    for (int lane = 0; lane < 4; lane++) {
        root[lane] = sqrt(a[lane]);
    }
    return root;
}

/* The rest are those of point.h, lane by lane. */

OTR3_INLINE otr3_quad_point otr3_quad_plus(otr3_quad_point a, otr3_quad_point b)
{
    return (otr3_quad_point){a.x + b.x, a.y + b.y, a.z + b.z};
}

OTR3_INLINE otr3_quad_point otr3_quad_minus(otr3_quad_point a, otr3_quad_point b)
{
    return (otr3_quad_point){a.x - b.x, a.y - b.y, a.z - b.z};
}

OTR3_INLINE otr3_quad_point otr3_quad_scaled(otr3_quad_point a, otr3_quad factor)
{
    return (otr3_quad_point){a.x * factor, a.y * factor, a.z * factor};
}

OTR3_INLINE otr3_quad otr3_quad_dot(otr3_quad_point a, otr3_quad_point b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

OTR3_INLINE otr3_quad_point otr3_quad_cross(otr3_quad_point a, otr3_quad_point b)
{
    return (otr3_quad_point){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

OTR3_INLINE otr3_quad_point otr3_quad_abs(otr3_quad_point a)
{
    return (otr3_quad_point){otr3_magnitude(a.x), otr3_magnitude(a.y), otr3_magnitude(a.z)};
}

#endif
