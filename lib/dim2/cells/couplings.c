#include "dim2/cells/couplings.h"

#include "dim2/predicates/double_double_row.h"

/* From the vectors along the edge and between the sites, where they are long enough. */
static inline double plain_coupling(otr_point along, otr_point apart)
{
    return sqrt(otr_dot(along, along) / otr_dot(apart, apart));
}

/* A corner's error counts as much more as the sites are close, unless the edge is long. */
static inline bool is_plain(otr_point along, otr_point apart, double short_square)
{
    double edge = otr_dot(along, along), distance = otr_dot(apart, apart);
    return (edge > short_square) & (edge + distance > 0x1p16 * short_square) &
           (distance > 0x1p-500);
}

/* A cell, and its three neighbours in a row that bound one of its edges. */
enum { OWN, BEFORE, ACROSS, AFTER, ROLES };

/* Evaluated from the higher index, for symmetry. */
static inline void edge_vertices(const otr_triangle *triangle, int32_t edge, int32_t vertex[ROLES])
{
    int32_t twin = otr_twin(triangle, edge);
    bool reversed = otr_head(triangle, edge) > otr_tail(triangle, edge);
    int32_t ours = reversed ? twin : edge, theirs = reversed ? edge : twin;
    vertex[OWN] = otr_tail(triangle, ours);
    vertex[BEFORE] = otr_apex(triangle, theirs);
    vertex[ACROSS] = otr_head(triangle, ours);
    vertex[AFTER] = otr_apex(triangle, ours);
}

/* Beside a side of the domain, and where double-double leaves too few digits. */
static double exact_coupling(const otr_triangulation *tri, const int32_t vertex[ROLES])
{
    const otr_site *site = tri->sites->site;
    otr_half_plane before = otr_half_plane_towards(tri->domain, vertex[BEFORE]);
    otr_half_plane across = otr_half_plane_towards(tri->domain, vertex[ACROSS]);
    otr_half_plane after = otr_half_plane_towards(tri->domain, vertex[AFTER]);
    return otr_edge_length(tri->sites, vertex[OWN], &before, &across, &after) /
           otr_length(otr_minus(site[vertex[ACROSS]].at, site[vertex[OWN]].at));
}

/* From the half-planes, to 12 digits. The edge must not be a point. */
static double short_edge_coupling(const otr_triangulation *tri, int32_t edge)
{
    const otr_site *site = tri->sites->site;
    int32_t vertex[ROLES];
    edge_vertices(tri->triangle, edge, vertex);
    double ratio;
    if (vertex[BEFORE] >= 0 && vertex[AFTER] >= 0 &&
        otr_dd_edge(site[vertex[OWN]], site[vertex[BEFORE]], site[vertex[ACROSS]],
                    site[vertex[AFTER]], tri->sites->lift, &ratio)) {
        return ratio;
    }
    return exact_coupling(tri, vertex);
}

/* Edges between triangles of three sites that wait to be measured, and where each result belongs.
 */
typedef struct short_edges {
    int32_t n_edges, edge[OTR_LANES];
    double *result[OTR_LANES];
} short_edges;

/* Gives each the bits of short_edge_coupling(), and empties the batch. */
static inline void measure(const otr_triangulation *tri, short_edges *batch)
{
    int32_t vertex[OTR_LANES][ROLES], index[ROLES][OTR_LANES] = {{0}};
    for (int lane = 0; lane < batch->n_edges; lane++) {
        edge_vertices(tri->triangle, batch->edge[lane], vertex[lane]);
        for (int role = 0; role < ROLES; role++) {
            index[role][lane] = vertex[lane][role];
        }
    }
    otr_lane_sites sites[ROLES];
    for (int role = 0; role < ROLES; role++) {
        otr_load_sites(&sites[role], tri->sites->site, index[role]);
    }
    const double lift = tri->sites->lift;
    double ratio[OTR_LANES];
    int64_t accurate[OTR_LANES];
    OTR_EACH_LANE (lane) {
        accurate[lane] =
            otr_dd_edge(otr_lane_site(&sites[OWN], lane), otr_lane_site(&sites[BEFORE], lane),
                        otr_lane_site(&sites[ACROSS], lane), otr_lane_site(&sites[AFTER], lane),
                        lift, &ratio[lane]);
    }
    for (int lane = 0; lane < batch->n_edges; lane++) {
        *batch->result[lane] = accurate[lane] ? ratio[lane] : exact_coupling(tri, vertex[lane]);
    }
    batch->n_edges = 0;
}

double otr_coupling(const otr_power_diagram *diagram, int32_t site, otr_cell_edge edge)
{
    otr_point along = otr_minus(diagram->corner[otr_triangle_of(edge.slot)], edge.start);
    otr_point apart =
        otr_minus(diagram->sites->site[edge.across].at, diagram->sites->site[site].at);
    if (is_plain(along, apart, diagram->short_square)) {
        return plain_coupling(along, apart);
    }
    return short_edge_coupling(&diagram->tri, edge.slot);
}

/* For the lanes whose bits are set at each step. Where a star starts over, so do its couplings. */
static inline void couple_short_edges(const otr_triangulation *tri, const otr_stars *stars,
                                      const uint32_t *lanes, double (*coupling)[OTR_LANES])
{
    short_edges batch = {0};
    for (int32_t step = 0; step < stars->n_steps; step++) {
        for (uint32_t left = lanes[step]; left != 0; left &= left - 1) {
            int lane = __builtin_ctz(left);
            batch.edge[batch.n_edges] = stars->edge[step][lane];
            batch.result[batch.n_edges] = &coupling[step][lane];
            batch.n_edges += !stars->fallback[lane] & (step < stars->degree[lane]);
            if (batch.n_edges == OTR_LANES) {
                measure(tri, &batch);
            }
        }
    }
    if (batch.n_edges > 0) {
        measure(tri, &batch);
    }
    for (int lane = 0; lane < OTR_LANES; lane++) {
        for (int32_t step = stars->degree[lane]; step < stars->n_steps; step++) {
            coupling[step][lane] = coupling[step - stars->degree[lane]][lane];
        }
    }
}

static inline void couple(const otr_power_diagram *diagram, otr_stars *stars,
                          double (*coupling)[OTR_LANES])
{
    otr_follow_cells(diagram, stars);
    otr_lane_points own, neighbour, start, end;
    otr_load_positions(diagram, stars->site, &own);
    otr_load_last_corners(diagram, stars, &start);
    const double short_square = diagram->short_square;
    uint32_t short_at[OTR_MAX_STEPS], any_short = 0;
    for (int32_t step = 0; step < stars->n_steps; step++) {
        otr_load_positions(diagram, stars->head[step], &neighbour);
        otr_load_corners(diagram, stars->edge[step], &end);
        uint32_t is_short = 0;
        OTR_EACH_LANE (lane) {
            otr_point along = otr_minus(otr_lane(&end, lane), otr_lane(&start, lane));
            otr_point apart = otr_minus(otr_lane(&neighbour, lane), otr_lane(&own, lane));
            coupling[step][lane] = plain_coupling(along, apart);
            stars->fallback[lane] |= otr_dot(along, along) <= short_square; /* perhaps a point */
            is_short |= is_plain(along, apart, short_square) ? 0 : 1U << lane;
        }
        any_short |= short_at[step] = is_short;
        start = end;
    }
    if (any_short) {
        couple_short_edges(&diagram->tri, stars, short_at, coupling);
    }
}

OTR_WIDE static void couple_wide(const otr_power_diagram *diagram, otr_stars *stars,
                                 double (*coupling)[OTR_LANES])
{
    couple(diagram, stars, coupling);
}

void otr_star_couplings(const otr_power_diagram *diagram, otr_stars *stars,
                        double (*coupling)[OTR_LANES])
{
    (diagram->tri.wide ? couple_wide : couple)(diagram, stars, coupling);
}
