/* Tests boxes and tetrahedra against a cell's bisectors, four at a time, in local coordinates. */
#ifndef OTR_DIM3_SHAPES_PLANE_SET_H
#define OTR_DIM3_SHAPES_PLANE_SET_H

#include "dim3/predicates/quad.h"

/* A point is surely within a plane if it is below `inner` along the normal, and surely outside if
 * it is above `outer`. Both are NaN if nothing is sure. Unused lanes hold everything. */
typedef struct otr3_plane_block {
    otr3_quad_point normal;
    otr3_quad inner, outer;
} otr3_plane_block;

typedef struct otr3_plane_set {
    int32_t n_blocks;
    otr3_plane_block *blocks;
    int32_t n_cutting, *cutting; /* the planes that may cut the shape last tested */
} otr3_plane_set;

/* Takes the least and the most of a shape along four normals. False if it is outside. */
OTR3_INLINE bool otr3_sort_planes(otr3_plane_set *set, int32_t block, otr3_quad least,
                                  otr3_quad most)
{
    unsigned within = otr3_bits((otr3_mask)(most < set->blocks[block].inner));
    int32_t n = set->n_cutting;
    for (int lane = 0; lane < 4; lane++) {
        set->cutting[n] = 4 * block + lane;
        n += !(within >> lane & 1);
    }
    set->n_cutting = n;
    return otr3_bits((otr3_mask)(least > set->blocks[block].outer)) == 0;
}

/* Each is false if the shape is surely outside the cell, and else lists the cutting planes. */

OTR3_INLINE bool otr3_may_meet_box(otr3_plane_set *set, otr3_bounds box)
{
    otr3_quad_point middle = otr3_splat_point(otr3_scaled(otr3_plus(box.low, box.high), 0.5));
    otr3_quad_point half = otr3_splat_point(otr3_scaled(otr3_minus(box.high, box.low), 0.5));
    bool meets = true;
    set->n_cutting = 0;
    for (int32_t block = 0; block < set->n_blocks; block++) {
        otr3_quad_point normal = set->blocks[block].normal;
        otr3_quad along = otr3_quad_dot(normal, middle);
        otr3_quad spread = otr3_quad_dot(otr3_quad_abs(normal), half);
        meets &= otr3_sort_planes(set, block, along - spread, along + spread);
    }
    return meets;
}

OTR3_INLINE bool otr3_may_meet_simplex(otr3_plane_set *set, otr3_quad_point corners)
{
    bool meets = true;
    set->n_cutting = 0;
    for (int32_t block = 0; block < set->n_blocks; block++) {
        otr3_quad_point normal = set->blocks[block].normal;
        otr3_quad most = otr3_quad_dot(normal, otr3_splat_point(otr3_lane(corners, 0))),
                  least = most;
#pragma GCC unroll 3
        for (int k = 1; k < 4; k++) {
            otr3_quad along = otr3_quad_dot(normal, otr3_splat_point(otr3_lane(corners, k)));
            most = otr3_larger(most, along);
            least = otr3_smaller(least, along);
        }
        meets &= otr3_sort_planes(set, block, least, most);
    }
    return meets;
}

#endif
