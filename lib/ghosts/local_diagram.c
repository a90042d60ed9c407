#include "ghosts/local_diagram.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "spatial/hilbert.h"

enum { SITES_PER_BLOCK = 16384 };

void otr_local_release(otr_local_diagram *local)
{
    otr_diagram_destroy(local->diagram);
    free(local->position);
    free(local->source);
    free(local->simplices.at);
    *local = (otr_local_diagram){0};
}

otreg_status otr_local_reset(otr_local_diagram *local, const otreg_prior *prior, int32_t n,
                             const double *points)
{
    otr_local_release(local);
    if (n > OTR_MAX_SITES) {
        return OTR_FAIL(OTREG_ERROR_MEMORY, "the sites and their ghosts are more than %d",
                        OTR_MAX_SITES);
    }
    OTR_TRY(otr_diagram_create(prior, n, points, &local->diagram));
    local->position = OTR_ALLOCATE(int32_t, n);
    local->source = OTR_ALLOCATE(int32_t, n);
    if (!local->position || !local->source) {
        otr_local_release(local);
        return OTR_NO_MEMORY("the ghosts");
    }
    for (int32_t k = 0; k < n; k++) {
        local->position[local->diagram->sites.caller_index[k]] = k;
    }
    return OTREG_OK;
}

typedef struct loading {
    const otr_local_diagram *local;
    const double *own, *ghosts;
    size_t stride;
} loading;

static void load_block(void *context, otr_block block)
{
    const loading task = *(const loading *)context;
    const otr_sites sites = task.local->diagram->sites;
    for (int32_t k = block.begin; k < block.end; k++) {
        int32_t source = task.local->source[k];
        *otr_site_weight(&sites, k) =
            source >= 0 ? task.own[(size_t)source * task.stride] : task.ghosts[~source];
    }
}

void otr_local_load(otr_local_diagram *local, const double *own, size_t stride,
                    const double *ghosts)
{
    otr_for_blocks(local->diagram->space.threads, local->diagram->sites.n, SITES_PER_BLOCK,
                   load_block, &(loading){local, own, ghosts, stride});
}

const otr_diagram_table *otr_local_table(otr_local_diagram *local, const otr_diagram *served)
{
    local->diagram->space.threads = served->space.threads;
    return local->diagram->table;
}

otreg_status otr_local_update(otr_local_diagram *local, const otr_diagram *served)
{
    return otr_local_table(local, served)->update(local->diagram);
}

otreg_status otr_local_integrate(otr_local_diagram *local, const otr_diagram *served,
                                 bool cell_costs)
{
    otr_diagram *diagram = local->diagram;
    if (cell_costs && !diagram->cell_cost) {
        diagram->cell_cost = OTR_ALLOCATE_ZEROED(double, diagram->sites.n);
        if (!diagram->cell_cost) {
            return OTR_NO_MEMORY("the cost");
        }
    }
    return otr_local_table(local, served)->integrate(diagram);
}

otreg_status otr_local_list_simplices(otr_local_diagram *local, const uint8_t *marked)
{
    local->simplices.n = 0;
    return local->diagram->table->list_simplices(local->diagram, marked, &local->simplices)
               ? OTREG_OK
               : OTR_NO_MEMORY("the ghosts");
}

static bool are_equal(otr_coords a, otr_coords b)
{
    return a.x[0] == b.x[0] && a.x[1] == b.x[1] && a.x[2] == b.x[2];
}

otreg_status otr_find_equal_points(int dimension, int32_t n, const double *points, int32_t pair[2])
{
    pair[0] = pair[1] = -1;
    int32_t *order = OTR_ALLOCATE(int32_t, n);
    otreg_status status =
        order ? otr_hilbert_sort(dimension, n, points, order) : OTR_NO_MEMORY("the sites");
    for (int32_t k = 1; status == OTREG_OK && k < n && pair[0] < 0; k++) {
        int32_t a = order[k - 1], b = order[k];
        if (are_equal(otr_coords_at(dimension, points, a), otr_coords_at(dimension, points, b))) {
            pair[0] = a < b ? a : b;
            pair[1] = a < b ? b : a;
        }
    }
    free(order);
    return status;
}
