/* The shapes on which a density is given: tetrahedra, and boxes of voxels. */
#ifndef OTR_DIM3_SHAPES_ELEMENT_H
#define OTR_DIM3_SHAPES_ELEMENT_H

#include "dim3/predicates/frame.h"
#include "dim3/predicates/quad.h"

/* A tetrahedron of a prior. Face k lies opposite corner k. */
typedef struct otr3_simplex {
    otr3_quad_point corners; /* in the caller's coordinates, and of a positive orientation */
    double volume;
    int32_t node[4], source; /* the caller's indices of its corners, and of itself */
    unsigned boundary;       /* a bit for each face that no other tetrahedron shares */
} otr3_simplex;

/* Corner i of face k, counterclockwise from outside. */
static inline int otr3_outward_corner(int k, int i)
{
    static const uint8_t corner[4][4] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};
    return corner[k][i];
}

/* The outward normals of the four faces, each as long as twice its area. */
OTR3_INLINE otr3_quad_point otr3_face_normals(otr3_quad_point corners)
{
    otr3_quad_point first = otr3_rotated_point(corners, 1);
    otr3_quad_point normals =
        otr3_quad_cross(otr3_quad_minus(otr3_rotated_point(corners, 2), first),
                        otr3_quad_minus(otr3_rotated_point(corners, 3), first));
    return otr3_quad_scaled(normals, (otr3_quad){1, -1, 1, -1});
}

OTR3_INLINE otr3_bounds otr3_corner_bounds(otr3_quad_point corners)
{
    otr3_bounds box = {otr3_lane(corners, 0), otr3_lane(corners, 0)};
    for (int k = 1; k < 4; k++) {
        otr3_bounds_include(&box, otr3_lane(corners, k));
    }
    return box;
}

/* Voxels that divide the box of the domain. */
typedef struct otr3_grid {
    int32_t n[3];
    double low[3], high[3];
    double start[3], step[3]; /* rounded, and the first in local coordinates */
} otr3_grid;

/* The voxels from `begin` up to `end` along each axis. */
typedef struct otr3_window {
    int32_t begin[3], end[3];
} otr3_window;

/* In local coordinates, within 4 roundoffs of the extent. */
static inline otr3_point otr3_grid_point(const otr3_grid *grid, const int32_t line[3])
{
    return (otr3_point){grid->start[0] + line[0] * grid->step[0],
                        grid->start[1] + line[1] * grid->step[1],
                        grid->start[2] + line[2] * grid->step[2]};
}

#endif
