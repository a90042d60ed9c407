#include "dim3/integrals.h"

#include "base/error.h"
#include "base/parallel.h"

/* What one thread reuses from cell to cell. */
typedef struct workspace {
    otr3_star star;
    double *coupling;
    size_t coupling_capacity;
    otr3_rows draft;
    void *scratch;
} workspace;

typedef struct integration {
    otr3_diagram *diagram;
    double *block_cost;
    double *centroids;
    bool from_sites;
    workspace *workspaces;
    atomic_bool failed;
} integration;

/* Of the workspace's cell, which may be empty. */
static bool integrate_cell(const otr3_prior *prior, workspace *own, otr3_moments *moments)
{
    const otr3_cell *cell = &own->star.cell;
    *moments = (otr3_moments){0};
    return cell->n_vertices == 0 ||
           (OTR_RESERVE(own->coupling, own->coupling_capacity, cell->n_faces) &&
            prior->kind->integrate(prior, cell, &own->scratch, moments, own->coupling) == OTREG_OK);
}

static bool integrate_site(otr3_diagram *diagram, workspace *own, int32_t site, double *cost)
{
    otr3_moments moments;
    if (!otr3_star_get_cell(&own->star, &diagram->triangulation, site) ||
        !integrate_cell(otr3_as_prior(diagram->common.prior), own, &moments)) {
        return false;
    }
    diagram->common.mass[site] = moments.mass;
    if (diagram->common.cell_cost) {
        diagram->common.cell_cost[site] = moments.second;
    }
    *cost += moments.second;
    return otr3_couplings_add(&diagram->couplings, &own->draft, &own->star.cell, own->coupling);
}

static void integrate_block(void *context, otr_block block)
{
    integration *task = context;
    workspace own = task->workspaces[block.worker]; /* a copy shares no cache line */
    double cost = 0;
    bool ok = !task->failed;
    for (int32_t site = block.begin; site < block.end && ok; site++) {
        ok = integrate_site(task->diagram, &own, site, &cost);
    }
    if (!ok || !otr3_couplings_commit(&task->diagram->couplings, &own.draft, block.index)) {
        task->failed = true;
    }
    task->block_cost[block.index] = cost;
    task->workspaces[block.worker] = own;
}

/* About a vertex of each cell, since a far site would take the centroid's digits. */
static bool find_centroid(const integration *task, workspace *own, int32_t site)
{
    const otr3_prior *prior = otr3_as_prior(task->diagram->common.prior);
    otr3_cell *cell = &own->star.cell;
    if (!otr3_star_get_cell(&own->star, &task->diagram->triangulation, site)) {
        return false;
    }
    const otr3_point local_site = cell->pivot;
    cell->pivot = cell->vertices[0].at;
    otr3_moments moments;
    if (!integrate_cell(prior, own, &moments)) {
        return false;
    }
    double mass = task->diagram->common.mass[site];
    otr3_point offset = {moments.first.x / mass, moments.first.y / mass, moments.first.z / mass};
    otr3_point centroid = otr3_plus(cell->pivot, offset);
    otr3_put_point(task->centroids, (size_t)cell->sites->caller_index[site],
                   task->from_sites ? otr3_minus(centroid, local_site)
                                    : otr3_to_global(&prior->domain.frame, centroid));
    return true;
}

static void centroid_block(void *context, otr_block block)
{
    integration *task = context;
    workspace own = task->workspaces[block.worker];
    for (int32_t site = block.begin; site < block.end && !task->failed; site++) {
        if (task->diagram->common.mass[site] > 0 && !find_centroid(task, &own, site)) {
            task->failed = true;
        }
    }
    task->workspaces[block.worker] = own;
}

static otreg_status run(integration *task, otr_block_fn run_block)
{
    const otr_diagram *common = &task->diagram->common;
    int32_t threads = common->space.threads;
    task->workspaces = OTR_ALLOCATE_ZEROED(workspace, threads);
    if (!task->workspaces) {
        return OTR_NO_MEMORY("integrating the cells");
    }
    otr_for_blocks(threads, common->sites.n, OTR3_SITES_PER_BLOCK, run_block, task);
    for (workspace *own = task->workspaces; own < task->workspaces + threads; own++) {
        otr3_star_release(&own->star);
        otr3_rows_release(&own->draft);
        free(own->coupling);
        if (own->scratch) {
            otr3_as_prior(common->prior)->kind->release_scratch(own->scratch);
        }
    }
    free(task->workspaces);
    return task->failed ? OTR_NO_MEMORY("integrating the cells") : OTREG_OK;
}

otreg_status otr3_integrate(otr_diagram *diagram)
{
    int32_t n_blocks = otr_block_count(diagram->sites.n, OTR3_SITES_PER_BLOCK);
    integration task = {.diagram = (otr3_diagram *)diagram,
                        .block_cost = OTR_ALLOCATE(double, n_blocks)};
    otreg_status status =
        task.block_cost ? run(&task, integrate_block) : OTR_NO_MEMORY("integrating the cells");
    diagram->cost = 0;
    for (int32_t index = 0; status == OTREG_OK && index < n_blocks; index++) {
        diagram->cost += task.block_cost[index];
    }
    free(task.block_cost);
    return status;
}

otreg_status otr3_find_centroids(otr_diagram *diagram, bool from_sites, double *points)
{
    return run(&(integration){.diagram = (otr3_diagram *)diagram,
                              .centroids = points,
                              .from_sites = from_sites},
               centroid_block);
}
