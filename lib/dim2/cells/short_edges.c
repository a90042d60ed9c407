#include "dim2/cells/short_edges.h"

#include "dim2/cells/cell.h"
#include "dim2/predicates/double_double_row.h"
#include "dim2/predicates/lane_points.h"

/* A cell, and its three neighbours in a row that bound one of its edges. */
enum { VIEWER, BEFORE, ACROSS, AFTER, ROLES };

/* The later of the edge's sites speaks for both. */
static inline void cast_roles(const otr_triangle *triangle, int32_t edge, int32_t vertex[ROLES])
{
    int32_t twin = otr_twin(triangle, edge);
    bool reversed = otr_head(triangle, edge) > otr_tail(triangle, edge);
    int32_t ours = reversed ? twin : edge, theirs = reversed ? edge : twin;
    vertex[VIEWER] = otr_tail(triangle, ours);
    vertex[BEFORE] = otr_apex(triangle, theirs);
    vertex[ACROSS] = otr_head(triangle, ours);
    vertex[AFTER] = otr_apex(triangle, ours);
}

/* Beside a side of the domain, and where pairs of doubles leave too few digits. */
static double coupling_of_last_resort(const otr_triangulation *mesh, const int32_t vertex[ROLES])
{
    const otr_site *site = mesh->sites->site;
    otr_half_plane before = otr_half_plane_towards(mesh->domain, vertex[BEFORE]);
    otr_half_plane across = otr_half_plane_towards(mesh->domain, vertex[ACROSS]);
    otr_half_plane after = otr_half_plane_towards(mesh->domain, vertex[AFTER]);
    return otr_edge_length(mesh->sites, vertex[VIEWER], &before, &across, &after) /
           otr_length(otr_minus(site[vertex[ACROSS]].at, site[vertex[VIEWER]].at));
}

double otr_delicate_coupling(const otr_triangulation *mesh, int32_t edge)
{
    const otr_site *site = mesh->sites->site;
    int32_t vertex[ROLES];
    cast_roles(mesh->triangle, edge, vertex);
    double ratio;
    if (vertex[BEFORE] >= 0 && vertex[AFTER] >= 0 &&
        otr_dd_edge(site[vertex[VIEWER]], site[vertex[BEFORE]], site[vertex[ACROSS]],
                    site[vertex[AFTER]], mesh->sites->lift, &ratio)) {
        return ratio;
    }
    return coupling_of_last_resort(mesh, vertex);
}

static inline void measure(const otr_triangulation *mesh, const otr_delicate_batch *batch)
{
    int32_t vertex[OTR_LANES][ROLES], index[ROLES][OTR_LANES] = {{0}};
    for (int lane = 0; lane < batch->n_edges; lane++) {
        cast_roles(mesh->triangle, batch->edge[lane], vertex[lane]);
        for (int role = 0; role < ROLES; role++) {
            index[role][lane] = vertex[lane][role];
        }
    }
    otr_lane_sites sites[ROLES];
    for (int role = 0; role < ROLES; role++) {
        otr_load_sites(&sites[role], mesh->sites->site, index[role]);
    }
    const double lift = mesh->sites->lift;
    double ratio[OTR_LANES];
    int64_t accurate[OTR_LANES];
    OTR_EACH_LANE (lane) {
        accurate[lane] =
            otr_dd_edge(otr_lane_site(&sites[VIEWER], lane), otr_lane_site(&sites[BEFORE], lane),
                        otr_lane_site(&sites[ACROSS], lane), otr_lane_site(&sites[AFTER], lane),
                        lift, &ratio[lane]);
    }
    for (int lane = 0; lane < batch->n_edges; lane++) {
        *batch->result[lane] =
            accurate[lane] ? ratio[lane] : coupling_of_last_resort(mesh, vertex[lane]);
    }
}

OTR_WIDE static void measure_wide(const otr_triangulation *mesh, const otr_delicate_batch *batch)
{
    measure(mesh, batch);
}

void otr_delicate_flush(const otr_triangulation *mesh, otr_delicate_batch *batch)
{
    if (batch->n_edges > 0) {
        (mesh->wide ? measure_wide : measure)(mesh, batch);
        batch->n_edges = 0;
    }
}
