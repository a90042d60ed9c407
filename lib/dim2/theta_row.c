#include "dim2/theta_row.h"

#include "dim2/cells/star_cells.h"

/* The integral of the density along an edge, over the distance of its sites. Along a jump of the
 * density it takes the mean of both sides. */
static double coupling(const otr_integrals *integrals, int32_t site, otr_cell_edge edge)
{
    const otr_power_diagram *diagram = integrals->diagram;
    if (!integrals->edge_mass) {
        return integrals->prior->uniform_density * otr_power_diagram_coupling(diagram, site, edge);
    }
    otr_point apart =
        otr_minus(diagram->sites->site[edge.across].at, diagram->sites->site[site].at);
    int32_t twin = otr_twin(diagram->mesh.triangle, edge.slot);
    double both = integrals->edge_mass[otr_edge_index(edge.slot)] +
                  integrals->edge_mass[otr_edge_index(twin)];
    return integrals->mass[edge.across] > 0 ? both / (2 * otr_length(apart)) : 0;
}

bool otr_theta_row_find(otr_theta_row *row, const otr_integrals *integrals, int32_t site)
{
    const int32_t *caller_index = integrals->diagram->sites->caller_index;
    if (!otr_power_diagram_get_cell(integrals->diagram, site, &row->cell) ||
        !OTR_RESERVE(row->entries, row->capacity, row->cell.n_edges + 1)) {
        return false;
    }
    int32_t n_entries = 0;
    double diagonal = 0;
    for (int32_t k = 0; k < row->cell.n_edges; k++) {
        otr_cell_edge edge = row->cell.edges[k];
        if (edge.across >= 0) {
            double value = coupling(integrals, site, edge);
            row->entries[n_entries] = (otr_theta_entry){caller_index[edge.across], value};
            n_entries += value > 0 || !integrals->edge_mass;
            diagonal -= value;
        }
    }
    row->entries[n_entries] = (otr_theta_entry){caller_index[site], diagonal};
    row->n_entries = n_entries + 1;
    return true;
}

void otr_theta_row_release(otr_theta_row *row)
{
    free(row->cell.edges);
    free(row->entries);
    *row = (otr_theta_row){0};
}

/* The entries of each step, and after them the diagonal. Where a ring starts over, its entries are
 * only stored again. */
typedef struct lane_entries {
    int32_t column[OTR_MAX_STEPS + 1][OTR_LANES], rank[OTR_MAX_STEPS + 1][OTR_LANES];
    double value[OTR_MAX_STEPS + 1][OTR_LANES];
} lane_entries;

static inline void complete_entries(const otr_integrals *integrals, const otr_rings *rings,
                                    lane_entries *entries)
{
    const int32_t *caller_index = integrals->diagram->sites->caller_index;
    const double density = integrals->prior->uniform_density;
    double diagonal[OTR_LANES] = {0};
    for (int32_t step = 0; step <= rings->n_steps; step++) {
        const int32_t *site = step < rings->n_steps ? rings->head[step] : rings->site;
        for (int lane = 0; lane < OTR_LANES; lane++) {
            entries->column[step][lane] = caller_index[site[lane]];
        }
    }
    for (int32_t step = 0; step < rings->n_steps; step++) {
        OTR_EACH_LANE (lane) {
            double value = entries->value[step][lane] *= density;
            diagonal[lane] -= value * (step < rings->degree[lane]);
        }
    }
    memcpy(entries->value[rings->n_steps], diagonal, sizeof diagonal);
}

static inline void rank_entries(const otr_rings *rings, lane_entries *entries)
{
    const int32_t n_steps = rings->n_steps;
    int32_t once[OTR_MAX_STEPS][OTR_LANES];
    for (int32_t step = 0; step < n_steps; step++) {
        OTR_EACH_LANE (lane) {
            int32_t column = entries->column[step][lane];
            once[step][lane] = step < rings->degree[lane] ? column : INT32_MAX;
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

static inline void store_rings(const otr_theta *theta, const otr_integrals *integrals,
                               otr_rings *rings)
{
    lane_entries entries;
    otr_ring_cells_couple(integrals->diagram, rings, entries.value);
    complete_entries(integrals, rings, &entries);
    rank_entries(rings, &entries);
    const int32_t n_steps = rings->n_steps;
    for (int lane = 0; lane < rings->n_sites; lane++) {
        rings->unusual[lane] |=
            !isfinite(entries.value[n_steps][lane]) || integrals->mass[rings->site[lane]] == 0;
        if (!rings->unusual[lane]) {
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

OTR_WIDE static void store_rings_wide(const otr_theta *theta, const otr_integrals *integrals,
                                      otr_rings *rings)
{
    store_rings(theta, integrals, rings);
}

void otr_theta_store_rings(const otr_theta *theta, const otr_integrals *integrals, otr_rings *rings)
{
    (integrals->diagram->mesh.wide ? store_rings_wide : store_rings)(theta, integrals, rings);
}
