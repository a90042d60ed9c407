/* Convex parts of a cell, clipped exactly (Sutherland and Hodgman, Commun. ACM 17, 1974). Rounded
 * corners settle most decisions, and the half-planes behind them the rest. */
#ifndef OTR_DIM2_SHAPES_REGION_H
#define OTR_DIM2_SHAPES_REGION_H

#include "dim2/cells/cell.h"
#include "exact/error_bound.h"

/* A half-plane, and its estimate normal . x <= offset in local coordinates. */
typedef struct otr_border {
    otr_half_plane exact;
    otr_point normal; /* a unit vector for a grid line */
    double offset;
    double error_bound; /* bounds the error of the excess, at a rounded point of the domain */
    int32_t cell_edge;  /* the cell's edge that runs along it, or -1 */
} otr_border;

/* Runs from its start to that of the next edge, counterclockwise. */
typedef struct otr_region_edge {
    otr_point start;          /* local coordinates, within the frame's tolerance */
    const otr_border *border; /* borrowed */
    int side;                 /* of the start, against the latest cut */
} otr_region_edge;

/* Like a cell it is strictly convex and has an area, or it has no edges. It starts zeroed, keeps
 * its memory from one use to the next, and ends with free(edges). */
typedef struct otr_region {
    int32_t n_edges;
    otr_region_edge *edges;
    size_t capacity;
} otr_region;

/* Bounds the error of a difference of two rounded points, along any direction, with a margin. */
static inline double otr_position_error(const otr_frame *frame)
{
    return 4 * otr_max(frame->tolerance.x, frame->tolerance.y);
}

/* `outward` is in the caller's coordinates, and `through` in local ones. */
static inline otr_border otr_border_of(const otr_frame *frame, otr_half_plane exact,
                                       otr_point outward, otr_point through)
{
    otr_point normal = {otr_dot(frame->axis, outward), otr_cross(frame->axis, outward)};
    double error_bound = (fabs(normal.x) + fabs(normal.y)) * otr_position_error(frame) + OTR_TINY;
    return (otr_border){exact, normal, otr_dot(normal, through), error_bound, -1};
}

/* What lies left of a line through two points; `through` is the first in local coordinates. */
static inline otr_border otr_border_left_of(const otr_frame *frame, otr_point from, otr_point to,
                                            otr_point through)
{
    return otr_border_of(frame, otr_left_of(from, to), (otr_point){to.y - from.y, from.x - to.x},
                         through);
}

/* A point is surely outside if this is above `error_bound`, and inside if below its negative. */
static inline double otr_border_excess(const otr_border *border, otr_point local)
{
    return otr_dot(border->normal, local) - border->offset;
}

/* Whether an edge lies between two cells. */
static inline bool otr_is_bisector(const otr_region_edge *edge)
{
    return edge->border->exact.neighbour >= 0;
}

static inline const otr_region_edge *otr_edge_after(const otr_region *region, int32_t k)
{
    return &region->edges[k + 1 < region->n_edges ? k + 1 : 0];
}

static inline const otr_region_edge *otr_edge_before(const otr_region *region, int32_t k)
{
    return &region->edges[(k > 0 ? k : region->n_edges) - 1];
}

/* Of the rounded corners. */
static inline otr_bounds otr_region_bounds(const otr_region *region)
{
    otr_bounds bounds = otr_no_bounds();
    for (int32_t k = 0; k < region->n_edges; k++) {
        otr_bounds_include(&bounds, region->edges[k].start);
    }
    return bounds;
}

/* Each of the following is false if memory ran out. */

/* `borders` has room for one per edge of the cell. */
bool otr_region_set_cell(otr_region *region, const otr_cell *cell, otr_border *borders);

/* Cuts a region along a line. halves[k] receives the part within borders[k], and borders[1] is the
 * opposite of borders[0]. */
bool otr_region_split(const otr_cell *cell, otr_region *region, const otr_border borders[2],
                      otr_region halves[2]);

/* Keeps the part within a border, and may trade memory with `spare`. An edge that runs along the
 * cell's own takes that border. */
bool otr_region_clip(const otr_cell *cell, otr_region *region, const otr_border *border,
                     otr_region *spare);

bool otr_region_copy(otr_region *copy, const otr_region *region);

#endif
