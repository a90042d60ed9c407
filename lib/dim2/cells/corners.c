#include "dim2/cells/corners.h"

#include "base/parallel.h"
#include "dim2/cells/cell.h"
#include "dim2/predicates/lane_points.h"
#include "dim2/predicates/row.h"

enum { TRIANGLES_PER_BLOCK = 4096 };

typedef struct corner_task {
    otr_triangulation *mesh;
    otr_point *corner;
} corner_task;

/* The edge that leaves the triangle's last site, from which its corner is always computed. */
static inline int32_t leading_edge(const otr_triangle *triangle, int32_t t)
{
    const int32_t *vertex = triangle[t].vertex;
    int32_t second = (vertex[1] > vertex[0]) & (vertex[1] > vertex[2]);
    int32_t third = (vertex[2] > vertex[0]) & (vertex[2] > vertex[1]);
    return 4 * t + second + 2 * third;
}

static bool is_above(const otr_triangulation *mesh, int32_t vertex, int32_t site)
{
    if (vertex >= 0) {
        return mesh->sites->site[vertex].at.y > mesh->sites->site[site].at.y;
    }
    return mesh->domain->corners[~vertex].x > mesh->domain->corners[~vertex + 1].x;
}

static void anchor_sites(otr_triangulation *mesh, int32_t t)
{
    for (int32_t edge = 4 * t; edge < 4 * t + 3; edge++) {
        int32_t site = otr_tail(mesh->triangle, edge);
        if (site >= 0 && !is_above(mesh, otr_head(mesh->triangle, edge), site) &&
            is_above(mesh, otr_apex(mesh->triangle, edge), site)) {
            mesh->anchor[site] = edge;
        }
    }
}

static otr_point any_corner(const otr_triangulation *mesh, int32_t t)
{
    int32_t edge = leading_edge(mesh->triangle, t);
    int32_t head = otr_head(mesh->triangle, edge), apex = otr_apex(mesh->triangle, edge);
    const otr_domain *domain = mesh->domain;
    if (head < 0 && apex < 0) {
        return otr_to_local(&domain->frame, domain->corners[~apex]);
    }
    otr_half_plane first = otr_half_plane_towards(domain, head);
    otr_half_plane second = otr_half_plane_towards(domain, apex);
    return otr_corner(mesh->sites, &domain->frame, otr_tail(mesh->triangle, edge), &first, &second);
}

static void find_one(const corner_task *task, int32_t t)
{
    task->corner[t] = any_corner(task->mesh, t);
    anchor_sites(task->mesh, t);
}

/* Triangles of three sites, each from its leading edge on. */
typedef struct batch {
    int32_t edge[OTR_LANES];
    int32_t vertex[3][OTR_LANES];
} batch;

static inline void solve_batch(const corner_task *task, const batch *taken)
{
    const otr_sites *sites = task->mesh->sites;
    const otr_frame frame = task->mesh->domain->frame;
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
        /* One more than the vertex to anchor, if there is one. */
        rightwards[lane] = ((b.at.y <= a.at.y) & (a.at.y < c.at.y)) +
                           2 * ((c.at.y <= b.at.y) & (b.at.y < a.at.y)) +
                           3 * ((a.at.y <= c.at.y) & (c.at.y < b.at.y));
    }
    for (int lane = 0; lane < OTR_LANES; lane++) {
        int32_t edge = taken->edge[lane], t = edge >> 2, nowhere;
        task->corner[t] = accurate[lane] ? otr_lane(&corners, lane) : any_corner(task->mesh, t);
        int32_t *anchor[4] = {&nowhere, task->mesh->anchor + taken->vertex[0][lane],
                              task->mesh->anchor + taken->vertex[1][lane],
                              task->mesh->anchor + taken->vertex[2][lane]};
        *anchor[rightwards[lane]] = 4 * t + ((edge & 3) + rightwards[lane] + 2) % 3;
    }
}

static inline void find_block(void *context, otr_block block)
{
    const corner_task *task = context;
    otr_triangulation *mesh = task->mesh;
    const bool turned = mesh->domain->frame.turned;
    batch taken;
    int32_t n_taken = 0;
    for (int32_t t = block.begin; t < block.end; t++) {
        if (mesh->state[t] != OTR_LIVE) {
            continue;
        }
        const int32_t *vertex = mesh->triangle[t].vertex;
        if ((vertex[0] | vertex[1] | vertex[2]) < 0 || turned) {
            find_one(task, t);
            continue;
        }
        otr_prefetch_near(mesh, t / 2);
        int32_t edge = leading_edge(mesh->triangle, t);
        taken.edge[n_taken] = edge;
        taken.vertex[0][n_taken] = otr_tail(mesh->triangle, edge);
        taken.vertex[1][n_taken] = otr_head(mesh->triangle, edge);
        taken.vertex[2][n_taken] = otr_apex(mesh->triangle, edge);
        if (++n_taken == OTR_LANES) {
            solve_batch(task, &taken);
            n_taken = 0;
        }
    }
    for (int32_t lane = 0; lane < n_taken; lane++) {
        find_one(task, taken.edge[lane] >> 2);
    }
}

OTR_WIDE static void find_block_wide(void *context, otr_block block)
{
    find_block(context, block);
}

void otr_find_corners(otr_triangulation *mesh, int32_t threads, otr_point *corner)
{
    otr_for_blocks(threads, mesh->n_triangles, TRIANGLES_PER_BLOCK,
                   mesh->wide ? find_block_wide : find_block, &(corner_task){mesh, corner});
}
