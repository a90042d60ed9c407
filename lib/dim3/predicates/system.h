/* The half-spaces that bound cells and their pieces, and systems of three or four of them. */
#ifndef OTR_DIM3_PREDICATES_SYSTEM_H
#define OTR_DIM3_PREDICATES_SYSTEM_H

#include "dim3/predicates/frame.h"
#include "dim3/predicates/sites.h"

typedef enum otr3_plane_kind {
    OTR3_BISECTOR,
    OTR3_THROUGH_POINTS,
    OTR3_GRID_PLANE
} otr3_plane_kind;

/* In the caller's coordinates, and as seen from the cell of one site. Functions take NULL for
 * the sites if no half-space is a bisector's. */
typedef struct otr3_half_space {
    otr3_plane_kind kind;
    int32_t neighbour; /* the site beyond a bisector; else -1 */
    union {
        otr3_point point[3];
        struct {
            double from, to;
            int32_t part, parts;
            int axis, sign;
        } grid;
    };
} otr3_half_space;

/* Where the cell's site has a power no greater than this other site's. */
static inline otr3_half_space otr3_bisector(int32_t neighbour)
{
    return (otr3_half_space){.kind = OTR3_BISECTOR, .neighbour = neighbour};
}

/* The outward normal is (b - a) x (c - a), and must not be 0. */
static inline otr3_half_space otr3_behind(otr3_point a, otr3_point b, otr3_point c)
{
    return (otr3_half_space){.kind = OTR3_THROUGH_POINTS, .neighbour = -1, .point = {a, b, c}};
}

/* The outward normal is `sign`, 1 or -1, times the axis, and the plane lies at the coordinate
 * from + (to - from) part / parts. The borders of voxels are such fractions, and seldom doubles. */
static inline otr3_half_space otr3_grid_plane(int axis, int sign, double from, double to,
                                              int32_t part, int32_t parts)
{
    return (otr3_half_space){
        .kind = OTR3_GRID_PLANE, .neighbour = -1, .grid = {from, to, part, parts, axis, sign}};
}

/* The point lift d, from which the rows of row.h are measured. */
static inline otr3_point otr3_viewpoint(const otr_sites *sites, int32_t site)
{
    return sites ? otr3_scaled(sites->site3[site].at, sites->lift) : (otr3_point){0, 0, 0};
}

typedef struct otr3_system {
    const otr_sites *sites;
    int32_t site;
    const otr3_half_space *row[4];
} otr3_system;

/* fraction 2^exponent: a determinant may lie beyond the range of doubles. */
typedef struct otr3_number {
    double fraction;
    int exponent;
} otr3_number;

#endif
