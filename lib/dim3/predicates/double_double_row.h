/* The rows of row.h in double-doubles. */
#ifndef OTR_DIM3_PREDICATES_DOUBLE_DOUBLE_ROW_H
#define OTR_DIM3_PREDICATES_DOUBLE_DOUBLE_ROW_H

#include "dim3/predicates/system.h"
#include "exact/double_double.h"

typedef struct otr3_dd_point {
    otr_dd at[3];
} otr3_dd_point;

typedef struct otr3_dd_row {
    otr3_dd_point normal;
    otr_dd height;
} otr3_dd_row;

/* Exact. */
static inline otr3_dd_point otr3_dd_difference(otr3_point a, otr3_point b)
{
    return (otr3_dd_point){
        {otr_two_sum(a.x, -b.x), otr_two_sum(a.y, -b.y), otr_two_sum(a.z, -b.z)}};
}

static inline otr_dd otr3_dd_dot(otr3_dd_point a, otr3_dd_point b)
{
    otr_dd two_terms = otr_dd_plus(otr_dd_times(a.at[0], b.at[0]), otr_dd_times(a.at[1], b.at[1]));
    return otr_dd_plus(two_terms, otr_dd_times(a.at[2], b.at[2]));
}

static inline otr3_dd_point otr3_dd_cross(otr3_dd_point a, otr3_dd_point b)
{
    otr3_dd_point cross;
    for (int axis = 0; axis < 3; axis++) {
        int i = (axis + 1) % 3, j = (axis + 2) % 3;
        cross.at[axis] =
            otr_dd_minus(otr_dd_times(a.at[i], b.at[j]), otr_dd_times(a.at[j], b.at[i]));
    }
    return cross;
}

static inline otr3_dd_row otr3_dd_row_of_site(otr3_site viewer, otr3_site neighbour, double lift)
{
    otr3_dd_point normal = otr3_dd_difference(neighbour.at, viewer.at);
    otr_dd height = otr_two_sum(viewer.weight, -neighbour.weight);
    return (otr3_dd_row){normal,
                         lift == 0 ? height : otr_dd_plus(otr3_dd_dot(normal, normal), height)};
}

static inline otr3_dd_row otr3_dd_row_of_plane(otr3_point viewpoint, const otr3_point point[3])
{
    otr3_dd_point normal = otr3_dd_cross(otr3_dd_difference(point[1], point[0]),
                                         otr3_dd_difference(point[2], point[0]));
    otr_dd half = otr3_dd_dot(normal, otr3_dd_difference(point[0], viewpoint));
    return (otr3_dd_row){normal, {2 * half.high, 2 * half.low}};
}

static inline otr3_dd_row otr3_dd_row_of_grid(otr3_point viewpoint, const otr3_half_space *plane)
{
    double sign = plane->grid.sign, from = plane->grid.from;
    otr_dd to_start = otr_two_sum(from, -otr3_coordinate(viewpoint, plane->grid.axis));
    otr_dd span = otr_two_sum(plane->grid.to, -from);
    otr3_dd_row row = {
        .height = otr_dd_plus(otr_dd_times(to_start, (otr_dd){2 * sign * plane->grid.parts, 0}),
                              otr_dd_times(span, (otr_dd){2 * sign * plane->grid.part, 0}))};
    row.normal.at[plane->grid.axis].high = sign * plane->grid.parts;
    return row;
}

static inline otr3_dd_row otr3_dd_row_of(const otr3_system *system, int k)
{
    const otr_sites *sites = system->sites;
    const otr3_half_space *plane = system->row[k];
    if (sites && plane->kind == OTR3_BISECTOR) {
        return otr3_dd_row_of_site(sites->site3[system->site], sites->site3[plane->neighbour],
                                   sites->lift);
    }
    otr3_point viewpoint = otr3_viewpoint(sites, system->site);
    return plane->kind == OTR3_GRID_PLANE ? otr3_dd_row_of_grid(viewpoint, plane)
                                          : otr3_dd_row_of_plane(viewpoint, plane->point);
}

#endif
