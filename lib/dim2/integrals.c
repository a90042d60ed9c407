#include "dim2/integrals.h"

#include "base/error.h"
#include "base/parallel.h"
#include "dim2/cells/star_cells.h"

#include <string.h>

enum { SITES_PER_BLOCK = 1024 };

otreg_status otr_integrals_init(otr_integrals *integrals, otr_diagram *common,
                                const otr_power_diagram *diagram)
{
    int32_t n = diagram->sites->n;
    const otr_planar_prior *prior = otr_as_planar(common->prior);
    *integrals = (otr_integrals){common, prior, diagram, .mass = common->mass};
    integrals->block_cost = OTR_ALLOCATE(double, otr_block_count(n, SITES_PER_BLOCK));
    if (prior->uniform_density > 0) {
        integrals->n_neighbours = OTR_ALLOCATE(uint8_t, n);
    } else {
        integrals->edge_mass = OTR_ALLOCATE(double, 3 * (size_t)diagram->mesh.n_triangles);
    }
    bool complete = integrals->block_cost && (integrals->n_neighbours || integrals->edge_mass);
    return complete ? OTREG_OK : OTR_NO_MEMORY("the masses");
}

void otr_integrals_release(otr_integrals *integrals)
{
    free(integrals->block_cost);
    free(integrals->n_neighbours);
    free(integrals->edge_mass);
    *integrals = (otr_integrals){0};
}

/* What one thread reuses from cell to cell. */
typedef struct workspace {
    otr_cell cell;
    double *edge_mass;
    size_t edge_capacity;
    void *scratch;
} workspace;

typedef struct integration {
    otr_integrals *integrals;
    double *centroids;
    bool from_sites;
    workspace *workspaces;
    atomic_bool failed;
} integration;

static uint8_t count_neighbours(const otr_cell *cell)
{
    int32_t count = 0;
    for (int32_t k = 0; k < cell->n_edges; k++) {
        count += cell->edges[k].across >= 0;
    }
    return count < UINT8_MAX ? (uint8_t)count : UINT8_MAX;
}

/* Of the workspace's cell. */
static bool integrate_cell(const otr_planar_prior *prior, workspace *own, otr_moments *moments)
{
    return OTR_RESERVE(own->edge_mass, own->edge_capacity, own->cell.n_edges) &&
           prior->kind->integrate(prior, &own->cell, &own->scratch, moments, own->edge_mass) ==
               OTREG_OK;
}

static double note_cost(const otr_integrals *integrals, int32_t site, double cost)
{
    if (integrals->common->cell_cost) {
        integrals->common->cell_cost[site] = cost;
    }
    return cost;
}

/* Gives the cell's cost. */
static double integrate_site(integration *task, workspace *own, int32_t site)
{
    otr_integrals *integrals = task->integrals;
    const otr_cell *cell = &own->cell;
    otr_moments moments;
    if (!otr_power_diagram_get_cell(integrals->diagram, site, &own->cell) ||
        !integrate_cell(integrals->prior, own, &moments)) {
        task->failed = true;
        return 0;
    }
    integrals->mass[site] = moments.mass;
    if (integrals->n_neighbours) {
        integrals->n_neighbours[site] = count_neighbours(cell);
    }
    for (int32_t k = 0; integrals->edge_mass && k < cell->n_edges; k++) {
        integrals->edge_mass[otr_edge_index(cell->edges[k].slot)] = own->edge_mass[k];
    }
    return note_cost(integrals, site, moments.second);
}

/* The same, bit for bit, for several cells of a uniform prior. */
static double integrate_rings(integration *task, workspace *own, otr_rings *rings, double cost)
{
    otr_integrals *integrals = task->integrals;
    const double density = integrals->prior->uniform_density;
    otr_ring_moments moments;
    otr_ring_cells_integrate(integrals->diagram, rings, &moments);
    for (int lane = 0; lane < rings->n_sites; lane++) {
        int32_t site = rings->site[lane];
        if (rings->unusual[lane]) {
            cost += integrate_site(task, own, site);
        } else {
            integrals->mass[site] = density * moments.mass[lane];
            integrals->n_neighbours[site] = (uint8_t)rings->degree[lane];
            cost += note_cost(integrals, site, density * moments.second[lane]);
        }
    }
    return cost;
}

static void integrate_block(void *context, otr_block block)
{
    integration *task = context;
    otr_integrals *integrals = task->integrals;
    workspace own = task->workspaces[block.worker]; /* a copy shares no cache line */
    memset(integrals->mass + block.begin, 0, (size_t)(block.end - block.begin) * sizeof(double));
    double cost = 0;
    otr_rings rings;
    for (int32_t next = block.begin;
         otr_rings_take(&rings, &integrals->diagram->mesh, &next, block.end);) {
        if (integrals->n_neighbours) {
            cost = integrate_rings(task, &own, &rings, cost);
            continue;
        }
        for (int lane = 0; lane < rings.n_sites; lane++) {
            cost += integrate_site(task, &own, rings.site[lane]);
        }
    }
    integrals->block_cost[block.index] = cost;
    task->workspaces[block.worker] = own;
}

/* About a corner of each cell, since a far site would take the centroid's digits. */
static bool find_centroid(const integration *task, workspace *own, int32_t site)
{
    const otr_integrals *integrals = task->integrals;
    if (!otr_power_diagram_get_cell(integrals->diagram, site, &own->cell)) {
        return false;
    }
    otr_point centroid = own->cell.pivot = own->cell.edges[0].start;
    otr_moments moments;
    if (!integrate_cell(integrals->prior, own, &moments)) {
        return false;
    }
    centroid.x += moments.first.x / moments.mass;
    centroid.y += moments.first.y / moments.mass;
    const otr_sites *sites = integrals->diagram->sites;
    const otr_frame *frame = &integrals->prior->domain.frame;
    otr_point offset = otr_minus(centroid, otr_to_local(frame, sites->site[site].at));
    otr_put_point(task->centroids, sites->caller_index[site],
                  task->from_sites ? otr_direction_to_global(frame, offset)
                                   : otr_to_global(frame, centroid));
    return true;
}

static void centroid_block(void *context, otr_block block)
{
    integration *task = context;
    const otr_integrals *integrals = task->integrals;
    workspace own = task->workspaces[block.worker];
    for (int32_t site = block.begin; site < block.end && !task->failed; site++) {
        if (integrals->mass[site] > 0 && !find_centroid(task, &own, site)) {
            task->failed = true;
        }
    }
    task->workspaces[block.worker] = own;
}

static otreg_status run(integration *task, otr_block_fn run_block)
{
    int32_t threads = task->integrals->common->space.threads;
    task->workspaces = OTR_ALLOCATE_ZEROED(workspace, threads);
    if (!task->workspaces) {
        return OTR_NO_MEMORY("integrating the cells");
    }
    otr_for_blocks(threads, task->integrals->diagram->sites->n, SITES_PER_BLOCK, run_block, task);
    for (workspace *own = task->workspaces; own < task->workspaces + threads; own++) {
        free(own->cell.edges);
        free(own->edge_mass);
        if (own->scratch) {
            task->integrals->prior->kind->release_scratch(own->scratch);
        }
    }
    free(task->workspaces);
    return task->failed ? OTR_NO_MEMORY("integrating the cells") : OTREG_OK;
}

otreg_status otr_integrate(otr_integrals *integrals)
{
    OTR_TRY(run(&(integration){.integrals = integrals}, integrate_block));
    integrals->common->cost = 0;
    int32_t n_blocks = otr_block_count(integrals->diagram->sites->n, SITES_PER_BLOCK);
    for (int32_t index = 0; index < n_blocks; index++) {
        integrals->common->cost += integrals->block_cost[index];
    }
    return OTREG_OK;
}

otreg_status otr_find_centroids(otr_integrals *integrals, bool from_sites, double *centroids)
{
    return run(
        &(integration){.integrals = integrals, .centroids = centroids, .from_sites = from_sites},
        centroid_block);
}
