#include "transport/theta.h"

#include "base/error.h"
#include "base/parallel.h"

enum { SITES_PER_BLOCK = 2048, SHORT_ROW = 24 };

typedef struct entry {
    int32_t column;
    double value;
} entry;

/* One thread's memory for a row, without its diagonal. */
typedef struct row {
    otr_cell cell;
    entry *entries;
    size_t capacity;
    int32_t n_entries;
} row;

typedef struct assembly {
    otr_theta *theta;
    const otr_integrals *integrals;
    atomic_bool failed;
    atomic_int overflowing; /* a row that does, or -1 */
} assembly;

/* The integral of the density along an edge over the distance of its sites, with the same bits from
 * both sides. Along a jump of the density it takes the mean. */
static inline double coupling(const otr_integrals *integrals, int32_t site, otr_cell_edge edge)
{
    const otr_diagram *diagram = integrals->diagram;
    otr_point apart = otr_minus(diagram->sites.site[edge.across].at, diagram->sites.site[site].at);
    if (integrals->edge_mass) {
        int32_t twin = otr_twin(diagram->mesh.triangle, edge.slot);
        double both = integrals->edge_mass[otr_edge_index(edge.slot)] +
                      integrals->edge_mass[otr_edge_index(twin)];
        return integrals->mass[edge.across] > 0 ? both / (2 * otr_length(apart)) : 0;
    }
    double density = integrals->prior->uniform_density;
    otr_point along = otr_minus(diagram->corner[edge.slot >> 2], edge.start);
    double square = otr_dot(along, along), apart_square = otr_dot(apart, apart);
    if (square > diagram->short_square && apart_square > 0x1p-500) {
        return density * sqrt(square / apart_square);
    }
    return density * (otr_diagram_edge_length(diagram, edge.slot) / otr_length(apart));
}

static inline bool find_row(const otr_integrals *integrals, int32_t site, row *found)
{
    found->n_entries = 0;
    if (integrals->mass[site] == 0) {
        return true;
    }
    const otr_diagram *diagram = integrals->diagram;
    if (!otr_diagram_get_cell(diagram, site, &found->cell) ||
        !OTR_RESERVE(found->entries, found->capacity, found->cell.n_edges + 1)) {
        return false;
    }
    for (int32_t k = 0; k < found->cell.n_edges; k++) {
        otr_cell_edge edge = found->cell.edges[k];
        if (edge.across >= 0) {
            double value = coupling(integrals, site, edge);
            found->entries[found->n_entries] =
                (entry){diagram->sites.caller_index[edge.across], value};
            found->n_entries += value > 0 || !integrals->edge_mass;
        }
    }
    return true;
}

static void count_block(void *context, otr_block block)
{
    assembly *task = context;
    const otr_integrals *integrals = task->integrals;
    const int32_t *caller_index = integrals->diagram->sites.caller_index;
    row own = {0};
    for (int32_t site = block.begin; site < block.end; site++) {
        if (integrals->mass[site] > 0 && integrals->n_neighbours &&
            integrals->n_neighbours[site] < UINT8_MAX) {
            own.n_entries = integrals->n_neighbours[site];
        } else if (!find_row(integrals, site, &own)) {
            task->failed = true;
        }
        task->theta->row_start[caller_index[site] + 1] = own.n_entries + 1;
    }
    free(own.cell.edges);
    free(own.entries);
}

static int compare_entries(const void *a, const void *b)
{
    return ((const entry *)a)->column - ((const entry *)b)->column;
}

static inline void store_sorted(entry *entries, int32_t n, int32_t *columns, double *values)
{
    if (n > SHORT_ROW) {
        qsort(entries, (size_t)n, sizeof *entries, compare_entries);
    }
    for (int32_t k = 0; k < n; k++) {
        int32_t rank = n > SHORT_ROW ? k : 0;
        for (int32_t other = 0; other < n && n <= SHORT_ROW; other++) {
            rank += entries[other].column < entries[k].column;
        }
        columns[rank] = entries[k].column;
        values[rank] = entries[k].value;
    }
}

static void fill_block(void *context, otr_block block)
{
    assembly *task = context;
    const otr_theta *theta = task->theta;
    const int32_t *caller_index = task->integrals->diagram->sites.caller_index;
    row own = {0};
    for (int32_t site = block.begin; site < block.end; site++) {
        if (!find_row(task->integrals, site, &own) || !OTR_RESERVE(own.entries, own.capacity, 1)) {
            task->failed = true;
            break;
        }
        double diagonal = 0;
        for (int32_t k = 0; k < own.n_entries; k++) {
            diagonal -= own.entries[k].value;
        }
        if (!isfinite(diagonal)) {
            task->overflowing = caller_index[site];
        }
        int32_t start = theta->row_start[caller_index[site]];
        own.entries[own.n_entries] = (entry){caller_index[site], diagonal};
        store_sorted(own.entries, own.n_entries + 1, theta->columns + start, theta->values + start);
    }
    free(own.cell.edges);
    free(own.entries);
}

/* A planar graph has fewer than 3 edges a vertex. */
static otreg_status allocate(otr_theta *theta, int32_t n)
{
    *theta = (otr_theta){n, OTR_ALLOCATE(int32_t, n + 1), OTR_ALLOCATE(int32_t, 7 * (size_t)n),
                         OTR_ALLOCATE(double, 7 * (size_t)n)};
    if (!theta->row_start || !theta->columns || !theta->values) {
        otr_theta_release(theta);
        return OTR_NO_MEMORY("Theta");
    }
    return OTREG_OK;
}

otreg_status otr_theta_assemble(otr_theta *theta, const otr_integrals *integrals, int32_t threads)
{
    int32_t n = integrals->diagram->sites.n;
    if (!theta->row_start) {
        OTR_TRY(allocate(theta, n));
    }
    assembly task = {theta, integrals, false, -1};
    otr_for_blocks(threads, n, SITES_PER_BLOCK, count_block, &task);
    if (!task.failed) {
        theta->row_start[0] = 0;
        for (int32_t i = 0; i < n; i++) {
            theta->row_start[i + 1] += theta->row_start[i];
        }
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

typedef struct product {
    const otr_theta *theta;
    const double *x;
    double *y;
} product;

/* Rows sum to 0, so differences of x serve, and they lose nothing to a common offset. */
static void apply_block(void *context, otr_block block)
{
    const product *task = context;
    const otr_theta *theta = task->theta;
    const double *x = task->x;
    for (int32_t i = block.begin; i < block.end; i++) {
        double sum = 0;
        for (int32_t k = theta->row_start[i]; k < theta->row_start[i + 1]; k++) {
            sum += theta->values[k] * (x[theta->columns[k]] - x[i]);
        }
        task->y[i] = sum;
    }
}

void otr_theta_apply(const otr_theta *theta, int32_t threads, const double *x, double *y)
{
    otr_for_blocks(threads, theta->n, 4 * SITES_PER_BLOCK, apply_block, &(product){theta, x, y});
}

void otr_theta_release(otr_theta *theta)
{
    free(theta->row_start);
    free(theta->columns);
    free(theta->values);
    *theta = (otr_theta){0};
}
