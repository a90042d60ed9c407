#include "dim2/cells/power_diagram.h"

#include "base/error.h"
#include "base/parallel.h"
#include "dim2/triangulation/stars.h"
#include "dim2/triangulation/update.h"
#include "dim2/triangulation/walk.h"

/* An edge of 2^20 tolerances has six digits from its corners at worst, and about ten as a rule. A
 * shorter one is measured from its half-planes. In a sliver even the edges that cross
 * it suffer the errors along it. */
static double short_length(const otr_frame *frame)
{
    double coarse = otr_max(frame->tolerance.x, frame->tolerance.y);
    double aspect = coarse / otr_min(frame->tolerance.x, frame->tolerance.y);
    return 0x1p20 * coarse * otr_min(aspect, 0x1p10);
}

otreg_status otr_power_diagram_init(otr_power_diagram *diagram, const otr_domain *domain,
                                    const otr_sites *sites)
{
    double length = short_length(&domain->frame);
    *diagram =
        (otr_power_diagram){.sites = sites, .domain = domain, .short_square = length * length};
    OTR_TRY(otr_triangulation_init(&diagram->tri, diagram->sites, domain));
    diagram->corner = OTR_ALLOCATE(otr_point, diagram->tri.n_triangles);
    return diagram->corner ? OTREG_OK : OTR_NO_MEMORY("the corners of the cells");
}

void otr_power_diagram_release(otr_power_diagram *diagram)
{
    otr_triangulation_release(&diagram->tri);
    free(diagram->corner);
}

enum { TRIANGLES_PER_BLOCK = 4096 };

/* The edge that leaves the triangle's last site, from which its corner is always computed. */
static inline int32_t leading_edge(const otr_triangle *triangle, int32_t t)
{
    const int32_t *vertex = triangle[t].vertex;
    int32_t second = (vertex[1] > vertex[0]) & (vertex[1] > vertex[2]);
    int32_t third = (vertex[2] > vertex[0]) & (vertex[2] > vertex[1]);
    return otr_edge(t, second + 2 * third);
}

static bool is_above(const otr_triangulation *tri, int32_t vertex, int32_t site)
{
    if (vertex >= 0) {
        return tri->sites->site[vertex].at.y > tri->sites->site[site].at.y;
    }
    return tri->domain->corners[~vertex].x > tri->domain->corners[~vertex + 1].x;
}

/* Each site keeps the edge of the triangle to its right, so that sums round a cell start at the
 * same corner however the triangulation came about. */
static void set_incident_edges(otr_triangulation *tri, int32_t t)
{
    for (int32_t edge = otr_edge(t, 0); edge < otr_edge(t, 3); edge++) {
        int32_t site = otr_tail(tri->triangle, edge);
        if (site >= 0 && !is_above(tri, otr_head(tri->triangle, edge), site) &&
            is_above(tri, otr_apex(tri->triangle, edge), site)) {
            tri->incident[site] = edge;
        }
    }
}

static otr_point any_corner(const otr_triangulation *tri, int32_t t)
{
    int32_t edge = leading_edge(tri->triangle, t);
    int32_t head = otr_head(tri->triangle, edge), apex = otr_apex(tri->triangle, edge);
    const otr_domain *domain = tri->domain;
    if (head < 0 && apex < 0) {
        return otr_to_local(&domain->frame, domain->corners[~apex]);
    }
    otr_half_plane first = otr_half_plane_towards(domain, head);
    otr_half_plane second = otr_half_plane_towards(domain, apex);
    return otr_corner(tri->sites, &domain->frame, otr_tail(tri->triangle, edge), &first, &second);
}

static void find_one(otr_power_diagram *diagram, int32_t t)
{
    diagram->corner[t] = any_corner(&diagram->tri, t);
    set_incident_edges(&diagram->tri, t);
}

/* Triangles of three sites, each from its leading edge on. */
typedef struct batch {
    int32_t edge[OTR_LANES];
    int32_t vertex[3][OTR_LANES];
} batch;

static inline void solve_batch(otr_power_diagram *diagram, const batch *taken)
{
    const otr_sites *sites = diagram->tri.sites;
    const otr_frame frame = diagram->tri.domain->frame;
    const double lift = sites->lift;
    otr_lane_sites three[3];
    for (int k = 0; k < 3; k++) {
        otr_load_sites(&three[k], sites->site, taken->vertex[k]);
    }
    otr_lane_points corners;
    int32_t accurate[OTR_LANES], rightwards[OTR_LANES];
    OTR_EACH_LANE (lane) {
        otr_site a = otr_lane_site(&three[0], lane), b = otr_lane_site(&three[1], lane),
                 c = otr_lane_site(&three[2], lane);
        otr_point base = otr_minus(otr_scaled(a.at, lift), frame.origin), error;
        otr_put_lane(&corners, lane,
                     otr_estimate_corner(base, otr_row_of_site(a, b, lift),
                                         otr_row_of_site(a, c, lift), &error));
        accurate[lane] = (error.x <= frame.tolerance.x) & (error.y <= frame.tolerance.y);
        /* One more than the vertex that has the triangle to its right, if there is one. */
        rightwards[lane] = ((b.at.y <= a.at.y) & (a.at.y < c.at.y)) +
                           2 * ((c.at.y <= b.at.y) & (b.at.y < a.at.y)) +
                           3 * ((a.at.y <= c.at.y) & (c.at.y < b.at.y));
    }
    for (int lane = 0; lane < OTR_LANES; lane++) {
        int32_t edge = taken->edge[lane], t = otr_triangle_of(edge), nowhere;
        diagram->corner[t] =
            accurate[lane] ? otr_lane(&corners, lane) : any_corner(&diagram->tri, t);
        int32_t *incident[4] = {&nowhere, diagram->tri.incident + taken->vertex[0][lane],
                                diagram->tri.incident + taken->vertex[1][lane],
                                diagram->tri.incident + taken->vertex[2][lane]};
        *incident[rightwards[lane]] = otr_edge(t, (otr_k_of(edge) + rightwards[lane] + 2) % 3);
    }
}

static inline void find_block(void *context, otr_block block)
{
    otr_power_diagram *diagram = context;
    otr_triangulation *tri = &diagram->tri;
    const bool turned = tri->domain->frame.turned;
    batch taken;
    int32_t n_taken = 0;
    for (int32_t t = block.begin; t < block.end; t++) {
        if (tri->state[t] != OTR_LIVE) {
            continue;
        }
        const int32_t *vertex = tri->triangle[t].vertex;
        if ((vertex[0] | vertex[1] | vertex[2]) < 0 || turned) {
            find_one(diagram, t);
            continue;
        }
        otr_prefetch_near(tri, t / 2);
        int32_t edge = leading_edge(tri->triangle, t);
        taken.edge[n_taken] = edge;
        taken.vertex[0][n_taken] = otr_tail(tri->triangle, edge);
        taken.vertex[1][n_taken] = otr_head(tri->triangle, edge);
        taken.vertex[2][n_taken] = otr_apex(tri->triangle, edge);
        if (++n_taken == OTR_LANES) {
            solve_batch(diagram, &taken);
            n_taken = 0;
        }
    }
    for (int32_t lane = 0; lane < n_taken; lane++) {
        find_one(diagram, otr_triangle_of(taken.edge[lane]));
    }
}

OTR_WIDE static void find_block_wide(void *context, otr_block block)
{
    find_block(context, block);
}

otreg_status otr_power_diagram_update(otr_power_diagram *diagram, int32_t threads)
{
    OTR_TRY(otr_triangulation_update(&diagram->tri, threads));
    otr_for_blocks(threads, diagram->tri.n_triangles, TRIANGLES_PER_BLOCK,
                   diagram->tri.wide ? find_block_wide : find_block, diagram);
    return OTREG_OK;
}

bool otr_power_diagram_edge_is_point(const otr_power_diagram *diagram, int32_t edge)
{
    const otr_triangle *triangle = diagram->tri.triangle;
    return otr_power_test(&diagram->tri, otr_tail(triangle, edge),
                          otr_apex(triangle, otr_twin(triangle, edge)), otr_head(triangle, edge),
                          otr_apex(triangle, edge)) == 0;
}

/* An edge of a visible site whose two corners are one point, or a negative number. */
static int32_t find_collapsed_edge(const otr_power_diagram *diagram, int32_t site)
{
    int32_t first = diagram->tri.incident[site], edge = first;
    do {
        if (otr_power_diagram_edge_is_point(diagram, edge)) {
            return edge;
        }
        edge = otr_turn_left(diagram->tri.triangle, edge);
    } while (edge != first);
    return -1;
}

/* A hidden site comes closest to a conflict with the triangle that holds it. */
static bool touches(const otr_power_diagram *diagram, int32_t site, otr_location *at)
{
    otr_query query = otr_query_of(&diagram->tri, site);
    return otr_walk(&query, (otr_range){0, diagram->sites->n}, at) &&
           otr_power_test(&diagram->tri, site, at->a.vertex, at->b.vertex, at->c.vertex) == 0;
}

bool otr_find_tie(const otr_power_diagram *diagram, otr_point *where)
{
    otr_location at = {.edge =
                           otr_first_incident(&diagram->tri, (otr_range){0, diagram->sites->n})};
    for (int32_t site = 0; site < diagram->sites->n; site++) {
        int32_t edge;
        if (otr_is_visible(diagram, site)) {
            at.edge = diagram->tri.incident[site];
            edge = find_collapsed_edge(diagram, site);
        } else {
            edge = touches(diagram, site, &at) ? at.edge : -1;
        }
        if (edge >= 0) {
            *where = diagram->corner[otr_triangle_of(edge)];
            return true;
        }
    }
    return false;
}
