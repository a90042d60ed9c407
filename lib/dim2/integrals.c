/* The integrals of the prior over all cells, and along their edges. */
#include "base/error.h"
#include "base/parallel.h"
#include "dim2/cells/star_cells.h"
#include "dim2/planar_diagram.h"

#include <string.h>

enum { SITES_PER_BLOCK = 1024 };

typedef struct integration {
    const otr_planar_diagram *planar;
    double *centroids, *block_cost;
    bool from_sites;
    otr_workspace *workspaces; /* by worker */
    atomic_bool failed, any_massless;
} integration;

static uint8_t count_neighbours(const otr_cell *cell)
{
    int32_t count = 0;
    for (int32_t k = 0; k < cell->n_edges; k++) {
        count += cell->edges[k].across >= 0;
    }
    return count < UINT8_MAX ? (uint8_t)count : UINT8_MAX;
}

static double note_cost(const otr_planar_diagram *planar, int32_t site, double cost)
{
    if (planar->common.cell_cost) {
        planar->common.cell_cost[site] = cost;
    }
    return cost;
}

/* The point of a cell's box that is nearest to its site. Moments about it have the centroid's
 * digits however far the site is, and give the cost without cancellation. */
static otr_point nearest_pivot(const otr_cell *cell)
{
    otr_bounds box = otr_no_bounds();
    for (int32_t k = 0; k < cell->n_edges; k++) {
        otr_bounds_include(&box, cell->edges[k].start);
    }
    return (otr_point){otr_min(otr_max(cell->pivot.x, box.low.x), box.high.x),
                       otr_min(otr_max(cell->pivot.y, box.low.y), box.high.y)};
}

/* One pass gives all that is wanted of the workspace's cell. Returns its cost. */
static double integrate_density(integration *task, otr_workspace *own)
{
    const otr_planar_diagram *planar = task->planar;
    otr_cell *cell = &own->cell;
    otr_point site = cell->pivot;
    cell->pivot = nearest_pivot(cell);
    otr_moments moments;
    if (!otr_integrate_pieces(planar->prior->kind->add_cell, planar->prior, own, &moments)) {
        task->failed = true;
        return 0;
    }
    planar->common.mass[cell->site] = moments.mass;
    planar->centroid[cell->site] = otr_centred(moments, cell->pivot).centre;
    int32_t n_with_mass = 0;
    for (int32_t k = 0; k < cell->n_edges; k++) {
        planar->edge_mass[otr_edge_index(cell->edges[k].slot)] = own->edge_mass[k];
        n_with_mass += own->edge_mass[k] > 0;
    }
    bool is_plain = n_with_mass == cell->n_edges && n_with_mass < UINT8_MAX;
    planar->n_neighbours[cell->site] = is_plain ? (uint8_t)n_with_mass : UINT8_MAX;
    if (moments.mass == 0 && !task->any_massless) {
        task->any_massless = true;
    }
    return otr_moments_shifted(moments, otr_minus(cell->pivot, site)).second;
}

static double integrate_uniform(const otr_planar_diagram *planar, const otr_cell *cell)
{
    otr_moments unit = otr_cell_moments(cell);
    planar->common.mass[cell->site] = planar->prior->uniform_density * unit.mass;
    planar->n_neighbours[cell->site] = count_neighbours(cell);
    return planar->prior->uniform_density * unit.second;
}

/* Returns the cell's cost. */
static double integrate_site(integration *task, otr_workspace *own, const otr_stars *stars,
                             int lane)
{
    const otr_planar_diagram *planar = task->planar;
    if (!otr_star_cell(&planar->cells, stars, lane, &own->cell)) {
        task->failed = true;
        return 0;
    }
    return note_cost(planar, stars->site[lane],
                     planar->edge_mass ? integrate_density(task, own)
                                       : integrate_uniform(planar, &own->cell));
}

/* The same, bit for bit, for several cells of a uniform prior. */
static double integrate_stars(integration *task, otr_workspace *own, otr_stars *stars, double cost)
{
    const otr_planar_diagram *planar = task->planar;
    const double density = planar->prior->uniform_density;
    otr_star_moments moments;
    otr_star_cells_integrate(&planar->cells, stars, &moments);
    for (int lane = 0; lane < stars->n_sites; lane++) {
        int32_t site = stars->site[lane];
        if (stars->fallback[lane]) {
            cost += integrate_site(task, own, stars, lane);
        } else {
            planar->common.mass[site] = density * moments.mass[lane];
            planar->n_neighbours[site] = (uint8_t)stars->degree[lane];
            cost += note_cost(planar, site, density * moments.second[lane]);
        }
    }
    return cost;
}

static void integrate_block(void *context, otr_block block)
{
    integration *task = context;
    const otr_planar_diagram *planar = task->planar;
    otr_workspace *own = &task->workspaces[block.worker];
    memset(planar->common.mass + block.begin, 0,
           (size_t)(block.end - block.begin) * sizeof(double));
    own->hint = (otr_mesh_hint){0}; /* it orders the sums, which must not depend on the worker */
    own->wide = planar->cells.tri.wide;
    double cost = 0;
    otr_stars stars;
    for (int32_t next = block.begin;
         otr_stars_take(&stars, &planar->cells.tri, &next, block.end);) {
        if (!planar->edge_mass) {
            cost = integrate_stars(task, own, &stars, cost);
            continue;
        }
        otr_follow_cells(&planar->cells, &stars);
        for (int lane = 0; lane < stars.n_sites; lane++) {
            cost += integrate_site(task, own, &stars, lane);
        }
    }
    task->block_cost[block.index] = cost;
}

static void write_centroid(const integration *task, int32_t site, otr_point centroid)
{
    const otr_sites *sites = task->planar->cells.sites;
    const otr_frame *frame = &task->planar->prior->domain.frame;
    if (task->planar->common.mass[site] > 0) {
        otr_point offset = otr_minus(centroid, otr_to_local(frame, sites->site[site].at));
        otr_put_point(task->centroids, sites->caller_index[site],
                      task->from_sites ? otr_direction_to_global(frame, offset)
                                       : otr_to_global(frame, centroid));
    }
}

/* Those of a uniform prior cost little, so they are not kept. They are taken about a corner of the
 * cell, since a far site would take their digits. */
static void find_uniform_centroids(integration *task, otr_cell *cell, otr_stars *stars)
{
    otr_star_moments lanes;
    otr_star_cells_integrate(&task->planar->cells, stars, &lanes);
    for (int lane = 0; lane < stars->n_sites; lane++) {
        otr_moments moments = {lanes.mass[lane], otr_lane(&lanes.first, lane), 0};
        otr_point pivot = otr_lane(&lanes.apex, lane);
        if (stars->fallback[lane]) {
            if (!otr_power_diagram_get_cell(&task->planar->cells, stars->site[lane], cell)) {
                task->failed = true;
                return;
            }
            pivot = cell->pivot = cell->edges[0].start;
            moments = otr_cell_moments(cell);
        }
        write_centroid(task, stars->site[lane], otr_centred(moments, pivot).centre);
    }
}

static void centroid_block(void *context, otr_block block)
{
    integration *task = context;
    const otr_planar_diagram *planar = task->planar;
    otr_stars stars;
    for (int32_t next = block.begin;
         otr_stars_take(&stars, &planar->cells.tri, &next, block.end);) {
        if (!planar->centroid) {
            find_uniform_centroids(task, &task->workspaces[block.worker].cell, &stars);
        }
        for (int lane = 0; planar->centroid && lane < stars.n_sites; lane++) {
            write_centroid(task, stars.site[lane], planar->centroid[stars.site[lane]]);
        }
    }
}

static otreg_status run(integration *task, otr_block_fn run_block)
{
    const otr_diagram *diagram = &task->planar->common;
    int32_t threads = diagram->space.threads;
    int32_t n_blocks = otr_block_count(diagram->sites.n, SITES_PER_BLOCK);
    int32_t n_workers = threads < n_blocks ? threads : n_blocks;
    task->workspaces = OTR_ALLOCATE_ZEROED(otr_workspace, n_workers);
    if (!task->workspaces) {
        return OTR_NO_MEMORY("integrating the cells");
    }
    otr_for_blocks(n_workers, diagram->sites.n, SITES_PER_BLOCK, run_block, task);
    for (int32_t worker = 0; worker < n_workers; worker++) {
        otr_workspace_release(&task->workspaces[worker]);
    }
    free(task->workspaces);
    return task->failed ? OTR_NO_MEMORY("integrating the cells") : OTREG_OK;
}

otreg_status otr_planar_integrate(otr_diagram *diagram)
{
    int32_t n_blocks = otr_block_count(diagram->sites.n, SITES_PER_BLOCK);
    integration task = {(otr_planar_diagram *)diagram,
                        .block_cost = OTR_ALLOCATE(double, n_blocks)};
    if (task.planar->edge_mass) { /* edges that are only points keep a 0 */
        memset(task.planar->edge_mass, 0,
               3 * (size_t)task.planar->cells.tri.n_triangles * sizeof(double));
    }
    otreg_status status = task.block_cost ? run(&task, integrate_block) : OTR_NO_MEMORY("the cost");
    diagram->cost = 0;
    for (int32_t index = 0; status == OTREG_OK && index < n_blocks; index++) {
        diagram->cost += task.block_cost[index];
    }
    ((otr_planar_diagram *)diagram)->any_massless = task.any_massless;
    free(task.block_cost);
    return status;
}

otreg_status otr_planar_find_centroids(otr_diagram *diagram, bool from_sites, double *centroids)
{
    integration task = {(otr_planar_diagram *)diagram, centroids, .from_sites = from_sites};
    return run(&task, centroid_block);
}
