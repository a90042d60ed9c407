/* The cells of several stars at once. */
#ifndef OTR_DIM2_CELLS_STAR_CELLS_H
#define OTR_DIM2_CELLS_STAR_CELLS_H

#include "dim2/cells/power_diagram.h"
#include "dim2/triangulation/stars.h"

static inline void otr_follow_cells(const otr_power_diagram *diagram, otr_stars *stars)
{
    for (int lane = 0; lane < OTR_LANES; lane += 2) {
        __builtin_prefetch(diagram->corner +
                           2 * otr_site_ahead(&diagram->tri, stars->site[0] + lane));
    }
    otr_stars_follow(stars, &diagram->tri);
}

static inline void otr_load_corners(const otr_power_diagram *diagram, const int32_t edge[OTR_LANES],
                                    otr_lane_points *corners)
{
    for (int lane = 0; lane < OTR_LANES; lane++) {
        otr_put_lane(corners, lane, diagram->corner[otr_triangle_of(edge[lane])]);
    }
}

static inline void otr_load_positions(const otr_power_diagram *diagram,
                                      const int32_t site[OTR_LANES], otr_lane_points *points)
{
    for (int lane = 0; lane < OTR_LANES; lane++) {
        otr_put_lane(points, lane, diagram->sites->site[site[lane]].at);
    }
}

/* The corners at which the stars end, and so those at which their first cell edges start. */
static inline void otr_load_last_corners(const otr_power_diagram *diagram, const otr_stars *stars,
                                         otr_lane_points *corners)
{
    int32_t last[OTR_LANES];
    for (int lane = 0; lane < OTR_LANES; lane++) {
        last[lane] = stars->edge[stars->degree[lane] - 1][lane];
    }
    otr_load_corners(diagram, last, corners);
}

typedef struct otr_star_moments {
    double mass[OTR_LANES], second[OTR_LANES]; /* for rho = 1 */
    otr_lane_points apex, first;               /* a corner, and the first moment about it */
} otr_star_moments;

/* Follows the stars that were taken, and leaves to the fallback each cell that it cannot measure.
 */
void otr_star_cells_integrate(const otr_power_diagram *diagram, otr_stars *stars,
                              otr_star_moments *moments);

/* As otr_power_diagram_get_cell(), but quicker, for a star that has been followed. */
bool otr_star_cell(const otr_power_diagram *diagram, const otr_stars *stars, int lane,
                   otr_cell *cell);

#endif
