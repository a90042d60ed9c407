#include "dim2/triangulation/inspection.h"

#include "dim2/predicates/lane_points.h"
#include "dim2/triangulation/power_test.h"

typedef struct lane_rows {
    otr_lane_points normal;
    double height[OTR_LANES], size[OTR_LANES], square[OTR_LANES];
} lane_rows;

static inline otr_seen seen_in(const lane_rows *rows, int lane)
{
    return (otr_seen){{otr_lane(&rows->normal, lane), rows->height[lane], rows->size[lane]},
                      rows->square[lane],
                      0};
}

static inline void see_lanes(const otr_sites *sites, const otr_lane_sites *own,
                             const int32_t rival[OTR_LANES], lane_rows *rows)
{
    const double lift = sites->lift;
    otr_lane_sites rivals;
    otr_load_sites(&rivals, sites->site, rival);
    OTR_EACH_LANE (lane) {
        otr_row row = otr_row_of_site(otr_lane_site(own, lane), otr_lane_site(&rivals, lane), lift);
        otr_put_lane(&rows->normal, lane, row.normal);
        rows->height[lane] = row.height;
        rows->size[lane] = row.size;
        rows->square[lane] = otr_dot(row.normal, row.normal);
    }
}

static inline void inspect(const otr_triangulation *mesh, otr_rings *rings,
                           uint32_t doubts[OTR_LANES])
{
    otr_rings_follow(rings, mesh);
    otr_lane_sites own;
    otr_load_sites(&own, mesh->sites->site, rings->site);

    /* Those of the steps, between the ones before the first and after the last. */
    lane_rows rows[OTR_MAX_STEPS + 2];
    int32_t n_steps = rings->n_steps, before[OTR_LANES], after[OTR_LANES];
    for (int lane = 0; lane < OTR_LANES; lane++) {
        before[lane] = rings->head[rings->degree[lane] - 1][lane];
        after[lane] = rings->head[n_steps - rings->degree[lane]][lane];
    }
    see_lanes(mesh->sites, &own, before, &rows[0]);
    for (int32_t step = 0; step < n_steps; step++) {
        see_lanes(mesh->sites, &own, rings->head[step], &rows[step + 1]);
    }
    see_lanes(mesh->sites, &own, after, &rows[n_steps + 1]);

    uint32_t found[OTR_LANES] = {0};
    for (int32_t step = 0; step < n_steps; step++) {
        OTR_EACH_LANE (lane) {
            otr_estimate determinant =
                otr_quick_determinant(seen_in(&rows[step], lane), seen_in(&rows[step + 1], lane),
                                      seen_in(&rows[step + 2], lane));
            found[lane] |= determinant.value > determinant.error ? 0 : 1U << step;
        }
    }
    for (int lane = 0; lane < OTR_LANES; lane++) {
        doubts[lane] = found[lane] & ((1U << rings->degree[lane]) - 1);
    }
}

OTR_WIDE static void inspect_wide(const otr_triangulation *mesh, otr_rings *rings,
                                  uint32_t doubts[OTR_LANES])
{
    inspect(mesh, rings, doubts);
}

void otr_inspect_rings(const otr_triangulation *mesh, otr_rings *rings, uint32_t doubts[OTR_LANES])
{
    (mesh->wide ? inspect_wide : inspect)(mesh, rings, doubts);
}
