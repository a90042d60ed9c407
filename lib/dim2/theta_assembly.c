/* Theta from the integrals along the cells' edges: by lanes, and the rest row by row. */
#include "base/error.h"
#include "base/parallel.h"
#include "dim2/cells/couplings.h"
#include "dim2/planar_diagram.h"

/* Rows are prefetched three batches ahead, which hides one miss of the cache. */
enum { SITES_PER_BLOCK = 2048, AHEAD = 3 * OTR_LANES };

/* One thread's memory: zeroed at first, then reused. */
typedef struct theta_row {
    otr_cell cell;
    otr_theta_entry *entries; /* round the cell, and last the diagonal */
    size_t capacity;
    int32_t n_entries;
} theta_row;

/* The integral of the density along an edge, summed over both sides, which differ along a jump. */
static inline double both_sides(const otr_planar_diagram *planar, int32_t edge)
{
    return planar->edge_mass[otr_edge_index(edge)] +
           planar->edge_mass[otr_edge_index(otr_twin(planar->cells.tri.triangle, edge))];
}

static inline bool append(theta_row *row, const otr_sites *sites, int32_t site, double value)
{
    if (!OTR_RESERVE(row->entries, row->capacity, row->n_entries + 1)) {
        return false;
    }
    row->entries[row->n_entries++] = (otr_theta_entry){sites->caller_index[site], value};
    return true;
}

static bool list_density_entries(theta_row *row, const otr_planar_diagram *planar, int32_t site)
{
    const otr_triangulation *tri = &planar->cells.tri;
    int32_t first = tri->incident[site], edge = first;
    bool done = true;
    do {
        int32_t head = otr_head(tri->triangle, edge);
        double both = head >= 0 && planar->common.mass[head] > 0 ? both_sides(planar, edge) : 0;
        if (both > 0) {
            otr_point apart = otr_minus(tri->sites->site[head].at, tri->sites->site[site].at);
            done &= append(row, tri->sites, head, both / (2 * otr_length(apart)));
        }
        edge = otr_turn_left(tri->triangle, edge);
    } while (edge != first);
    return done;
}

static bool list_uniform_entries(theta_row *row, const otr_planar_diagram *planar, int32_t site)
{
    bool done = otr_power_diagram_get_cell(&planar->cells, site, &row->cell);
    for (int32_t k = 0; done && k < row->cell.n_edges; k++) {
        otr_cell_edge edge = row->cell.edges[k];
        done = edge.across < 0 ||
               append(row, planar->cells.sites, edge.across,
                      planar->prior->uniform_density * otr_coupling(&planar->cells, site, edge));
    }
    return done;
}

/* For a site with mass. False for want of memory. */
static bool find_row(theta_row *row, const otr_planar_diagram *planar, int32_t site)
{
    row->n_entries = 0;
    bool done = planar->edge_mass ? list_density_entries(row, planar, site)
                                  : list_uniform_entries(row, planar, site);
    double diagonal = 0;
    for (int32_t k = 0; k < row->n_entries; k++) {
        diagonal -= row->entries[k].value;
    }
    return done && append(row, planar->cells.sites, site, diagonal);
}

/* The entries of each step, and after them the diagonal. Where a star starts over, its entries are
 * only stored again. */
typedef struct lane_entries {
    int32_t column[OTR_MAX_STEPS + 1][OTR_LANES], rank[OTR_MAX_STEPS + 1][OTR_LANES];
    double value[OTR_MAX_STEPS + 1][OTR_LANES];
} lane_entries;

static inline void complete_entries(const otr_planar_diagram *planar, const otr_stars *stars,
                                    lane_entries *entries)
{
    const int32_t *caller_index = planar->cells.sites->caller_index;
    const double density = planar->edge_mass ? 1 : planar->prior->uniform_density;
    double diagonal[OTR_LANES] = {0};
    for (int32_t step = 0; step <= stars->n_steps; step++) {
        const int32_t *site = step < stars->n_steps ? stars->head[step] : stars->site;
        for (int lane = 0; lane < OTR_LANES; lane++) {
            entries->column[step][lane] = caller_index[site[lane]];
        }
    }
    for (int32_t step = 0; step < stars->n_steps; step++) {
        OTR_EACH_LANE (lane) {
            double value = entries->value[step][lane] *= density;
            diagonal[lane] -= value * (step < stars->degree[lane]);
        }
    }
    memcpy(entries->value[stars->n_steps], diagonal, sizeof diagonal);
}

static inline void rank_entries(const otr_stars *stars, lane_entries *entries)
{
    const int32_t n_steps = stars->n_steps;
    int32_t once[OTR_MAX_STEPS][OTR_LANES];
    for (int32_t step = 0; step < n_steps; step++) {
        OTR_EACH_LANE (lane) {
            int32_t column = entries->column[step][lane];
            once[step][lane] = step < stars->degree[lane] ? column : INT32_MAX;
        }
    }
    for (int32_t step = 0; step <= n_steps; step++) {
        int32_t rank[OTR_LANES];
        OTR_EACH_LANE (lane) {
            rank[lane] = entries->column[n_steps][lane] < entries->column[step][lane];
        }
        for (int32_t other = 0; other < n_steps; other++) {
            OTR_EACH_LANE (lane) {
                rank[lane] += once[other][lane] < entries->column[step][lane];
            }
        }
        memcpy(entries->rank[step], rank, sizeof rank);
    }
}

/* As otr_star_couplings(), with the bits of list_density_entries(). */
static inline void density_couplings(const otr_planar_diagram *planar, otr_stars *stars,
                                     double (*coupling)[OTR_LANES])
{
    otr_stars_follow(stars, &planar->cells.tri);
    otr_lane_points own, neighbour[OTR_MAX_STEPS];
    otr_load_positions(&planar->cells, stars->site, &own);
    for (int32_t step = 0; step < stars->n_steps; step++) {
        otr_load_positions(&planar->cells, stars->head[step], &neighbour[step]);
        for (int lane = 0; lane < OTR_LANES; lane++) {
            coupling[step][lane] = both_sides(planar, stars->edge[step][lane]);
        }
        for (int lane = 0; planar->any_massless && lane < OTR_LANES; lane++) {
            stars->fallback[lane] |= planar->common.mass[stars->head[step][lane]] == 0;
        }
    }
    for (int32_t step = 0; step < stars->n_steps; step++) {
        OTR_EACH_LANE (lane) {
            otr_point apart = otr_minus(otr_lane(&neighbour[step], lane), otr_lane(&own, lane));
            stars->fallback[lane] |=
                (coupling[step][lane] <= 0) | (otr_dot(apart, apart) <= 0x1p-900);
            coupling[step][lane] /= 2 * sqrt(otr_dot(apart, apart));
        }
    }
}

static inline void store_stars(const otr_theta *theta, const otr_planar_diagram *planar,
                               otr_stars *stars)
{
    lane_entries entries;
    if (planar->edge_mass) {
        density_couplings(planar, stars, entries.value);
    } else {
        otr_star_couplings(&planar->cells, stars, entries.value);
    }
    complete_entries(planar, stars, &entries);
    rank_entries(stars, &entries);
    const int32_t n_steps = stars->n_steps;
    for (int lane = 0; lane < stars->n_sites; lane++) {
        stars->fallback[lane] |=
            !isfinite(entries.value[n_steps][lane]) || planar->common.mass[stars->site[lane]] == 0;
        if (!stars->fallback[lane]) {
            int32_t start = theta->row_start[entries.column[n_steps][lane]];
            int32_t *columns = theta->columns + start;
            double *values = theta->values + start;
            for (int32_t step = 0; step <= n_steps; step++) {
                int32_t rank = entries.rank[step][lane];
                columns[rank] = entries.column[step][lane];
                values[rank] = entries.value[step][lane];
            }
        }
    }
}

OTR_WIDE static void store_stars_wide(const otr_theta *theta, const otr_planar_diagram *planar,
                                      otr_stars *stars)
{
    store_stars(theta, planar, stars);
}

typedef struct assembly {
    otr_theta *theta;
    const otr_planar_diagram *planar;
    atomic_bool failed;
    atomic_int overflowing; /* a row that does, or -1 */
} assembly;

/* Leaves the length of row i in row_start[i + 1]. */
static void count_block(void *context, otr_block block)
{
    assembly *task = context;
    const otr_planar_diagram *planar = task->planar;
    const int32_t *caller_index = planar->cells.sites->caller_index;
    theta_row row = {0};
    for (int32_t site = block.begin; site < block.end; site++) {
        if (planar->common.mass[site] == 0) {
            row.n_entries = 1;
        } else if (!planar->any_massless && planar->n_neighbours[site] < UINT8_MAX) {
            row.n_entries = planar->n_neighbours[site] + 1;
        } else if (!find_row(&row, planar, site)) {
            task->failed = true;
        }
        task->theta->row_start[caller_index[site] + 1] = row.n_entries;
    }
    free(row.cell.edges);
    free(row.entries);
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

static void fill_row(assembly *task, theta_row *row, int32_t site)
{
    if (!find_row(row, task->planar, site)) {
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
    const otr_planar_diagram *planar = task->planar;
    const otr_power_diagram *diagram = &planar->cells;
    theta_row row = {0};
    otr_stars stars;
    for (int32_t next = block.begin; otr_stars_take(&stars, &diagram->tri, &next, block.end);) {
        prefetch_rows(task->theta, diagram->sites->caller_index, stars.site[0]);
        (diagram->tri.wide ? store_stars_wide : store_stars)(task->theta, planar, &stars);
        for (int lane = 0; lane < stars.n_sites; lane++) {
            if (stars.fallback[lane] && planar->common.mass[stars.site[lane]] > 0) {
                fill_row(task, &row, stars.site[lane]);
            }
        }
    }
    free(row.cell.edges);
    free(row.entries);
}

otreg_status otr_planar_assemble_theta(otr_diagram *diagram)
{
    otr_theta *theta = &diagram->theta;
    int32_t n = diagram->sites.n, threads = diagram->space.threads;
    OTR_TRY(otr_theta_begin(theta, n));
    assembly task = {theta, (const otr_planar_diagram *)diagram, false, -1};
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
