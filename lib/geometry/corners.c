#include "geometry/corners.h"

#include "base/parallel.h"
#include "geometry/cell.h"
#include "geometry/row.h"

enum { TRIANGLES_PER_BLOCK = 4096 };

typedef struct corner_task {
    otr_triangulation *mesh;
    otr_point *corner;
} corner_task;

/* The edge that leaves the triangle's last site, from which its corner is always computed. */
static inline int32_t leading_edge(const otr_triangle *triangle, int32_t t)
{
    const int32_t *vertex = triangle[t].vertex;
    int32_t k = vertex[1] > vertex[0];
    return 4 * t + (vertex[2] > vertex[k] ? 2 : k);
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

static void find_block(void *context, otr_block block)
{
    const corner_task *task = context;
    for (int32_t t = block.begin; t < block.end; t++) {
        if (task->mesh->state[t] == OTR_LIVE) {
            task->corner[t] = any_corner(task->mesh, t);
            anchor_sites(task->mesh, t);
        }
    }
}

void otr_find_corners(otr_triangulation *mesh, int32_t threads, otr_point *corner)
{
    otr_for_blocks(threads, mesh->n_triangles, TRIANGLES_PER_BLOCK, find_block,
                   &(corner_task){mesh, corner});
}
