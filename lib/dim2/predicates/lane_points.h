/* Points and sites, one to a lane. */
#ifndef OTR_DIM2_PREDICATES_LANE_POINTS_H
#define OTR_DIM2_PREDICATES_LANE_POINTS_H

#include "base/simd.h"
#include "dim2/predicates/point.h"
#include "spatial/sites.h"

typedef struct otr_lane_points {
    double x[OTR_LANES], y[OTR_LANES];
} otr_lane_points;

typedef struct otr_lane_sites {
    otr_lane_points at;
    double weight[OTR_LANES];
} otr_lane_sites;

static inline otr_point otr_lane(const otr_lane_points *points, int lane)
{
    return (otr_point){points->x[lane], points->y[lane]};
}

static inline void otr_put_lane(otr_lane_points *points, int lane, otr_point point)
{
    points->x[lane] = point.x;
    points->y[lane] = point.y;
}

static inline otr_site otr_lane_site(const otr_lane_sites *sites, int lane)
{
    return (otr_site){otr_lane(&sites->at, lane), sites->weight[lane]};
}

static inline void otr_load_sites(otr_lane_sites *sites, const otr_site *all,
                                  const int32_t index[OTR_LANES])
{
    for (int lane = 0; lane < OTR_LANES; lane++) {
        otr_put_lane(&sites->at, lane, all[index[lane]].at);
        sites->weight[lane] = all[index[lane]].weight;
    }
}

#endif
