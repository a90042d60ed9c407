#include "dim3/couplings.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/parallel.h"

#include <string.h>

enum {
    SLACK = 32, /* a block has a part in so many to spare, so that the next diagrams fit too */
    AHEAD = 8   /* rows, by which the caller's order is prefetched */
};

bool otr3_couplings_init(otr3_couplings *couplings, int32_t n, bool two_sided)
{
    int32_t n_blocks = otr_block_count(n, OTR3_SITES_PER_BLOCK);
    *couplings = (otr3_couplings){n_blocks, two_sided, OTR_ALLOCATE_ZEROED(otr3_rows, n_blocks),
                                  OTR_ALLOCATE(otr3_row_end, n)};
    return couplings->blocks && couplings->ends;
}

void otr3_rows_release(otr3_rows *rows)
{
    free(rows->neighbours);
    free(rows->values);
    *rows = (otr3_rows){0};
}

void otr3_couplings_release(otr3_couplings *couplings)
{
    for (int32_t block = 0; couplings->blocks && block < couplings->n_blocks; block++) {
        otr3_rows_release(&couplings->blocks[block]);
    }
    free(couplings->blocks);
    free(couplings->ends);
    *couplings = (otr3_couplings){0};
}

bool otr3_couplings_add(otr3_couplings *couplings, otr3_rows *draft, const otr3_cell *cell,
                        const double *coupling)
{
    size_t n = draft->n_neighbours, n_values = draft->n_values, room = (size_t)cell->n_faces + 1;
    if (!OTR_RESERVE(draft->neighbours, draft->neighbour_capacity, n + room) ||
        !OTR_RESERVE(draft->values, draft->value_capacity, n_values + room)) {
        return false;
    }
    const bool two_sided = couplings->two_sided;
    const uint32_t valued = two_sided ? INT32_MAX : (uint32_t)cell->site;
    for (int32_t f = 0; f < cell->n_faces; f++) {
        int32_t across = draft->neighbours[n] = cell->faces[f].across;
        draft->values[n_values] = coupling[f];
        size_t kept = ((uint32_t)across < valued) & (two_sided | (coupling[f] > 0));
        n += kept;
        n_values += kept;
    }
    for (int32_t f = 0; f < cell->n_faces && !two_sided; f++) {
        int32_t across = draft->neighbours[n] = cell->faces[f].across;
        n += (across > cell->site) & (coupling[f] > 0);
    }
    draft->n_neighbours = n;
    draft->n_values = n_values;
    couplings->ends[cell->site] = (otr3_row_end){(uint32_t)n, (uint32_t)n_values};
    return true;
}

bool otr3_couplings_commit(otr3_couplings *couplings, otr3_rows *draft, int32_t block)
{
    otr3_rows *rows = &couplings->blocks[block];
    size_t n = draft->n_neighbours, n_values = draft->n_values;
    draft->n_neighbours = draft->n_values = 0;
    if (n >= rows->neighbour_capacity || n_values >= rows->value_capacity ||
        n < rows->neighbour_capacity / 2) {
        otr3_rows_release(rows);
        rows->neighbours = OTR_ALLOCATE(int32_t, n + n / SLACK + 1);
        rows->values = OTR_ALLOCATE(double, n_values + n_values / SLACK + 1);
        if (!rows->neighbours || !rows->values) {
            return false;
        }
        rows->neighbour_capacity = n + n / SLACK + 1;
        rows->value_capacity = n_values + n_values / SLACK + 1;
    }
    memcpy(rows->neighbours, draft->neighbours, n * sizeof *rows->neighbours);
    memcpy(rows->values, draft->values, n_values * sizeof *rows->values);
    return true;
}

typedef struct stored_row {
    int32_t n_neighbours, n_values;
    const int32_t *neighbours;
    const double *values;
} stored_row;

static inline stored_row row_of(const otr3_couplings *couplings, int32_t site)
{
    const otr3_rows *rows = &couplings->blocks[(uint32_t)site / OTR3_SITES_PER_BLOCK];
    otr3_row_end end = couplings->ends[site];
    otr3_row_end start =
        (uint32_t)site % OTR3_SITES_PER_BLOCK ? couplings->ends[site - 1] : (otr3_row_end){0, 0};
    return (stored_row){(int32_t)(end.neighbours - start.neighbours),
                        (int32_t)(end.values - start.values), rows->neighbours + start.neighbours,
                        rows->values + start.values};
}

/* What a site's neighbour found on their face, which it has among its values. */
static inline double value_from(const otr3_couplings *couplings, int32_t neighbour, int32_t site)
{
    stored_row row = row_of(couplings, neighbour);
    int32_t k = 0;
    while (row.neighbours[k] != site) {
        k++;
    }
    return row.values[k];
}

typedef struct assembly {
    const otr3_couplings *couplings;
    otr_diagram *diagram;
    atomic_bool failed;
    atomic_int overflowing; /* a row that does, or -1 */
} assembly;

static inline double mean_value(const assembly *task, stored_row row, int32_t site, int32_t k)
{
    const double *mass = task->diagram->mass;
    int32_t neighbour = row.neighbours[k];
    return mass[site] > 0 && mass[neighbour] > 0
               ? (row.values[k] + value_from(task->couplings, neighbour, site)) / 2
               : 0;
}

static void count_block(void *context, otr_block block)
{
    const assembly *task = context;
    for (int32_t site = block.begin; site < block.end; site++) {
        stored_row row = row_of(task->couplings, site);
        int32_t length = row.n_neighbours + 1;
        for (int32_t k = 0; task->couplings->two_sided && k < row.n_neighbours; k++) {
            length -= !(mean_value(task, row, site, k) > 0);
        }
        task->diagram->theta.row_start[task->diagram->sites.caller_index[site] + 1] = length;
    }
}

/* The caller's order may be random, so each row may be a miss of the cache for its start, and then
 * some for its entries. */
OTR_PREFETCHER void prefetch_row(const otr_theta *theta, const int32_t *caller_index, int32_t site)
{
    if (site + 2 * AHEAD < theta->n) {
        __builtin_prefetch(theta->row_start + caller_index[site + 2 * AHEAD]);
        const int32_t *start = theta->row_start + caller_index[site + AHEAD];
        __builtin_prefetch(theta->columns + start[0], 1);
        __builtin_prefetch(theta->columns + start[1] - 1, 1);
        __builtin_prefetch(theta->values + start[0], 1);
        __builtin_prefetch(theta->values + start[0] + (start[1] - start[0]) / 2, 1);
        __builtin_prefetch(theta->values + start[1] - 1, 1);
    }
}

static void fill_row(assembly *task, int32_t site, stored_row row, otr_theta_entry *entries)
{
    const int32_t *caller_index = task->diagram->sites.caller_index;
    const bool two_sided = task->couplings->two_sided;
    int32_t n = 0, k = 0;
    double diagonal = 0;
    for (; k < row.n_values; k++) {
        double value = two_sided ? mean_value(task, row, site, k) : row.values[k];
        entries[n] = (otr_theta_entry){caller_index[row.neighbours[k]], value};
        n += value > 0;
        diagonal -= value;
    }
    for (; k < row.n_neighbours; k++) {
        double value = value_from(task->couplings, row.neighbours[k], site);
        entries[n++] = (otr_theta_entry){caller_index[row.neighbours[k]], value};
        diagonal -= value;
    }
    entries[n] = (otr_theta_entry){caller_index[site], diagonal};
    if (!isfinite(diagonal)) {
        task->overflowing = caller_index[site];
    }
    otr_theta_store_row(&task->diagram->theta, n + 1, entries);
}

static void fill_block(void *context, otr_block block)
{
    assembly *task = context;
    otr_theta_entry *entries = NULL;
    size_t capacity = 0;
    for (int32_t site = block.begin; site < block.end; site++) {
        stored_row row = row_of(task->couplings, site);
        if (row.n_neighbours == 0) {
            continue;
        }
        if (!OTR_RESERVE(entries, capacity, (size_t)row.n_neighbours + 1)) {
            task->failed = true;
            break;
        }
        prefetch_row(&task->diagram->theta, task->diagram->sites.caller_index, site);
        fill_row(task, site, row, entries);
    }
    free(entries);
}

otreg_status otr3_assemble_theta(const otr3_couplings *couplings, otr_diagram *diagram)
{
    const int32_t n = diagram->sites.n, threads = diagram->space.threads;
    assembly task = {couplings, diagram, false, -1};
    OTR_TRY(otr_theta_begin(&diagram->theta, n));
    otr_for_blocks(threads, n, OTR3_SITES_PER_BLOCK, count_block, &task);
    OTR_TRY(otr_theta_lay_out(&diagram->theta));
    otr_for_blocks(threads, n, OTR3_SITES_PER_BLOCK, fill_block, &task);
    if (task.failed) {
        return OTR_NO_MEMORY("Theta");
    }
    if (task.overflowing >= 0) {
        return OTR_REFUSE("Theta overflows: site %d is too close to a neighbour", task.overflowing);
    }
    return OTREG_OK;
}
