/* Tests boxes and tetrahedra against a cell's bisectors, four at a time, in local coordinates. */
#ifndef OTR_DIM3_SHAPES_PLANE_SET_H
#define OTR_DIM3_SHAPES_PLANE_SET_H

#include "dim3/predicates/quad.h"

#include <string.h>

/* A point is surely within a plane if it is below `inner` along the normal, and surely outside if
 * it is above `outer`. Both are NaN if nothing is sure. Unused lanes hold everything. */
typedef struct otr3_plane_block {
    otr3_quad_point normal;
    otr3_quad inner, outer;
    otr3_quad least, most; /* of the shape last tested, along the normals */
} otr3_plane_block;

typedef struct otr3_plane_set {
    int32_t n_blocks;
    otr3_plane_block *blocks;
    int32_t n_cutting, *cutting; /* the planes that may cut the shape last tested */
    double *depth;               /* by which each plane does so, roughly */
} otr3_plane_set;

/* Takes the least and the most of a shape along four normals. Returns where it is outside. */
OTR3_INLINE otr3_mask otr3_note_range(otr3_plane_block *block, otr3_quad least, otr3_quad most)
{
    block->least = least;
    block->most = most;
    return (otr3_mask)(least > block->outer);
}

OTR3_INLINE bool otr3_list_cutting(otr3_plane_set *set, otr3_mask outside)
{
    if (otr3_bits(outside) != 0) {
        return false;
    }
    int32_t n = 0, *cutting = set->cutting;
    for (int32_t index = 0, n_blocks = set->n_blocks; index < n_blocks; index++) {
        const otr3_plane_block *block = &set->blocks[index];
        otr3_quad depth = 0.5 * (block->least + block->most) - block->inner;
        otr3_mask within = (otr3_mask)(block->most < block->inner);
        memcpy(set->depth + 4 * index, &depth, sizeof depth);
        for (int lane = 0; lane < 4; lane++) {
            cutting[n] = 4 * index + lane;
            n += 1 + (int32_t)within[lane];
        }
    }
    set->n_cutting = n;
    return true;
}

/* Each is false if the shape is surely outside the cell, and else lists the cutting planes. */

OTR3_INLINE bool otr3_may_meet_box(otr3_plane_set *set, otr3_bounds box)
{
    otr3_quad_point middle = otr3_splat_point(otr3_scaled(otr3_plus(box.low, box.high), 0.5));
    otr3_quad_point half = otr3_splat_point(otr3_scaled(otr3_minus(box.high, box.low), 0.5));
    otr3_mask outside = {0};
    for (int32_t block = 0; block < set->n_blocks; block++) {
        otr3_quad_point normal = set->blocks[block].normal;
        otr3_quad along = otr3_quad_dot(normal, middle);
        otr3_quad spread = otr3_quad_dot(otr3_quad_abs(normal), half);
        outside |= otr3_note_range(&set->blocks[block], along - spread, along + spread);
    }
    return otr3_list_cutting(set, outside);
}

OTR3_INLINE bool otr3_may_meet_simplex(otr3_plane_set *set, otr3_quad_point corners)
{
    otr3_mask outside = {0};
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
        outside |= otr3_note_range(&set->blocks[block], least, most);
    }
    return otr3_list_cutting(set, outside);
}

#endif
