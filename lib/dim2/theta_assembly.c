#include "dim2/theta_assembly.h"

#include "base/error.h"
#include "base/parallel.h"
#include "dim2/theta_row.h"

enum { SITES_PER_BLOCK = 2048, AHEAD = 3 * OTR_LANES };

typedef struct assembly {
    otr_theta *theta;
    const otr_integrals *integrals;
    atomic_bool failed;
    atomic_int overflowing; /* a row that does, or -1 */
} assembly;

/* Leaves the length of row i in row_start[i + 1]. */
static void count_block(void *context, otr_block block)
{
    assembly *task = context;
    const otr_integrals *integrals = task->integrals;
    const int32_t *caller_index = integrals->diagram->sites->caller_index;
    otr_theta_row row = {0};
    for (int32_t site = block.begin; site < block.end; site++) {
        if (integrals->mass[site] == 0) {
            row.n_entries = 1;
        } else if (integrals->n_neighbours && integrals->n_neighbours[site] < UINT8_MAX) {
            row.n_entries = integrals->n_neighbours[site] + 1;
        } else if (!otr_theta_row_find(&row, integrals, site)) {
            task->failed = true;
        }
        task->theta->row_start[caller_index[site] + 1] = row.n_entries;
    }
    otr_theta_row_release(&row);
}

/* The caller's order may be random, so each row may be a miss of the cache for its start, and then
 * some for its entries. */
OTR_PREFETCHER void prefetch_rows(const otr_theta *theta, const int32_t *caller_index, int32_t site)
{
    for (int32_t k = site + AHEAD; k < site + AHEAD + OTR_LANES && k + AHEAD < theta->n; k++) {
        __builtin_prefetch(theta->row_start + caller_index[k + AHEAD]);
        int32_t first = theta->row_start[caller_index[k]];
        int32_t last = theta->row_start[caller_index[k] + 1] - 1;
        __builtin_prefetch(theta->columns + first, 1);
        __builtin_prefetch(theta->columns + last, 1);
        __builtin_prefetch(theta->values + first, 1);
        __builtin_prefetch(theta->values + last, 1);
    }
}

static void fill_row(assembly *task, otr_theta_row *row, int32_t site)
{
    if (!otr_theta_row_find(row, task->integrals, site)) {
        task->failed = true;
        return;
    }
    otr_theta_entry diagonal = row->entries[row->n_entries - 1];
    if (!isfinite(diagonal.value)) {
        task->overflowing = diagonal.column;
    }
    otr_theta_store_row(task->theta, row->n_entries, row->entries);
}

static void fill_block(void *context, otr_block block)
{
    assembly *task = context;
    const otr_integrals *integrals = task->integrals;
    const otr_power_diagram *diagram = integrals->diagram;
    const bool uniform = !integrals->edge_mass;
    otr_theta_row row = {0};
    otr_rings rings;
    for (int32_t next = block.begin; otr_rings_take(&rings, &diagram->mesh, &next, block.end);) {
        prefetch_rows(task->theta, diagram->sites->caller_index, rings.site[0]);
        if (uniform) {
            otr_theta_store_rings(task->theta, integrals, &rings);
        }
        for (int lane = 0; lane < rings.n_sites; lane++) {
            if ((!uniform || rings.unusual[lane]) && integrals->mass[rings.site[lane]] > 0) {
                fill_row(task, &row, rings.site[lane]);
            }
        }
    }
    otr_theta_row_release(&row);
}

otreg_status otr_theta_assemble(otr_theta *theta, const otr_integrals *integrals, int32_t threads)
{
    int32_t n = integrals->diagram->sites->n;
    OTR_TRY(otr_theta_begin(theta, n));
    assembly task = {theta, integrals, false, -1};
    otr_for_blocks(threads, n, SITES_PER_BLOCK, count_block, &task);
    if (!task.failed) {
        OTR_TRY(otr_theta_lay_out(theta));
        otr_for_blocks(threads, n, SITES_PER_BLOCK, fill_block, &task);
    }
    if (task.failed) {
        return OTR_NO_MEMORY("Theta");
    }
    if (task.overflowing >= 0) {
        return OTR_REFUSE("Theta overflows: site %d is too close to a neighbour", task.overflowing);
    }
    return OTREG_OK;
}
