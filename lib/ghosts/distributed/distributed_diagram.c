#include "ghosts/distributed/distributed_diagram.h"

#include "base/error.h"
#include "base/memory.h"
#include "ghosts/distributed/extend.h"
#include "ghosts/distributed/verify.h"

#include <string.h>

static otr_subdomain *subdomain_of(otr_diagram *diagram)
{
    return (otr_subdomain *)diagram;
}

static void release(otr_diagram *diagram)
{
    otr_subdomain *subdomain = subdomain_of(diagram);
    otr_local_release(&subdomain->local);
    otr_halo_assign(&subdomain->halo, NULL);
    free(subdomain->first);
    free(subdomain->nearby.at);
}

static otreg_status find_cells(otr_subdomain *subdomain, otr_words *missing)
{
    if (!subdomain->halo) {
        subdomain->n_settled = 0;
        OTR_TRY(otr_subdomain_set_ghosts(subdomain, &subdomain->nearby));
    }
    const otr_site_space *space = &subdomain->common.space;
    OTR_TRY(otr_subdomain_compute(subdomain));
    bool is_complete = false;
    for (int round = 0; otr_space_ranks(space) > 1; round++) {
        bool is_exact;
        missing->n = 0;
        OTR_TRY(otr_subdomain_verify(subdomain, missing, &is_exact));
        if (is_exact || (is_complete && !otr_space_any(space, missing->n > 0 || missing->failed))) {
            break;
        }
        /* Cells that are exact may still lack the ghosts that prove it for the next weights. */
        OTR_TRY(is_complete ? otr_subdomain_add_ghosts(subdomain, missing)
                            : otr_subdomain_extend(subdomain, round, missing, &is_complete));
        OTR_TRY(otr_subdomain_compute(subdomain));
    }
    subdomain->n_settled = subdomain->n_settled < 0 ? subdomain->halo->n : subdomain->n_settled;
    return OTREG_OK;
}

static otreg_status update(otr_diagram *diagram)
{
    otr_words missing = {0};
    otreg_status status = find_cells(subdomain_of(diagram), &missing);
    free(missing.at);
    return status;
}

/* The update has needed the masses. */
static otreg_status integrate(otr_diagram *diagram)
{
    (void)diagram;
    return OTREG_OK;
}

static otreg_status get_cell(otr_diagram *diagram, int32_t site, otr_clipping clipping,
                             otr_polytopes *pieces)
{
    otr_subdomain *subdomain = subdomain_of(diagram);
    otr_diagram *local = subdomain->local.diagram;
    int32_t face = pieces->neighbours.n;
    OTR_TRY(local->table->get_cell(local, subdomain->local.position[site], clipping, pieces));
    for (int32_t *across = pieces->neighbours.at; face < pieces->neighbours.n; face++) {
        if (across[face] >= 0) {
            int64_t number = otr_subdomain_number(subdomain, across[face]);
            across[face] = number <= INT32_MAX ? (int32_t)number : INT32_MAX;
        }
    }
    return OTREG_OK;
}

static otreg_status find_own_centroids(otr_subdomain *subdomain, bool from_sites, double *points)
{
    otr_local_diagram *local = &subdomain->local;
    const otr_diagram *common = &subdomain->common;
    const int dimension = common->sites.dimension;
    double *all = OTR_ALLOCATE(double, (size_t)dimension *(size_t)local->diagram->sites.n);
    if (!all) {
        return OTR_NO_MEMORY("the centroids");
    }
    otreg_status status =
        otr_local_table(local, common)->find_centroids(local->diagram, from_sites, all);
    for (int32_t i = 0; status == OTREG_OK && i < common->sites.n; i++) {
        if (common->mass[i] > 0) {
            otr_coords_put(dimension, points, i, otr_coords_at(dimension, all, i));
        }
    }
    free(all);
    return status;
}

static otreg_status find_centroids(otr_diagram *diagram, bool from_sites, double *points)
{
    return otr_space_agree(&diagram->space,
                           diagram->sites.n > 0
                               ? find_own_centroids(subdomain_of(diagram), from_sites, points)
                               : OTREG_OK);
}

/* Columns ascend, so the ghosts' end each row. Leaves the lengths of the rest in `theta`. */
static otreg_status split_off_ghost_columns(const otr_theta *all, otr_theta *theta,
                                            otr_ghost_columns *ghost_columns)
{
    for (int32_t i = 0; i < theta->n; i++) {
        int32_t end = all->row_start[i + 1];
        while (all->columns[end - 1] >= theta->n) {
            end--;
        }
        theta->row_start[i + 1] = end - all->row_start[i];
        for (int32_t k = end; k < all->row_start[i + 1]; k++) {
            if (!OTR_RESERVE(ghost_columns->entries, ghost_columns->capacity,
                             ghost_columns->n + 1)) {
                return OTR_NO_MEMORY("Theta");
            }
            ghost_columns->entries[ghost_columns->n] =
                (otr_ghost_entry){i, all->columns[k] - theta->n, all->values[k]};
            ghost_columns->n += all->values[k] != 0;
        }
    }
    return OTREG_OK;
}

static otreg_status assemble_own_rows(otr_subdomain *subdomain)
{
    otr_diagram *common = &subdomain->common, *local = subdomain->local.diagram;
    otr_theta *theta = &common->theta;
    OTR_TRY(otr_theta_begin(theta, common->sites.n));
    if (!local) {
        return otr_theta_lay_out(theta);
    }
    OTR_TRY(otr_local_table(&subdomain->local, common)->assemble_theta(local));
    otr_theta all = local->theta;
    if (subdomain->halo->n == 0) {
        local->theta = *theta;
        *theta = all;
        return OTREG_OK;
    }
    OTR_TRY(split_off_ghost_columns(&all, theta, &common->ghost_columns));
    OTR_TRY(otr_theta_lay_out(theta));
    for (int32_t i = 0; i < theta->n; i++) {
        int32_t to = theta->row_start[i], from = all.row_start[i];
        size_t length = (size_t)(theta->row_start[i + 1] - to);
        memcpy(theta->columns + to, all.columns + from, length * sizeof *all.columns);
        memcpy(theta->values + to, all.values + from, length * sizeof *all.values);
    }
    return OTREG_OK;
}

static otreg_status assemble_theta(otr_diagram *diagram)
{
    otr_subdomain *subdomain = subdomain_of(diagram);
    diagram->ghost_columns.n = 0;
    otr_halo_assign(&diagram->ghost_columns.halo,
                    diagram->space.communicator->size > 1 ? subdomain->halo : NULL);
    return otr_space_agree(&diagram->space, assemble_own_rows(subdomain));
}

static const otr_diagram_table table = {.size = sizeof(otr_subdomain),
                                        .release = release,
                                        .update = update,
                                        .get_cell = get_cell,
                                        .integrate = integrate,
                                        .find_centroids = find_centroids,
                                        .assemble_theta = assemble_theta};

static otreg_status allocate(otr_subdomain *subdomain, int32_t n, const double *points)
{
    otr_diagram *common = &subdomain->common;
    const int dimension = common->prior->dimension;
    otr_sites *sites = &common->sites;
    *sites = (otr_sites){.n = n, .dimension = dimension, .lift = 1};
    sites->records = OTR_ALLOCATE_ZEROED(double, (size_t)(dimension + 1) * (size_t)n);
    sites->caller_index = OTR_ALLOCATE(int32_t, n);
    common->mass = OTR_ALLOCATE(double, n);
    subdomain->first = OTR_ALLOCATE_ZEROED(int64_t, common->space.communicator->size + 1);
    if (!sites->records || !sites->caller_index || !common->mass || !subdomain->first) {
        return OTR_NO_MEMORY("the sites");
    }
    for (int32_t i = 0; i < n; i++) {
        sites->caller_index[i] = i;
        otr_coords_put(dimension, otr_site_record(sites, i), 0,
                       otr_coords_at(dimension, points, i));
    }
    return OTREG_OK;
}

static otreg_status connect(otr_subdomain *subdomain)
{
    otr_site_space *space = &subdomain->common.space;
    otr_communicator *communicator = space->communicator;
    communicator->table->gather(communicator, sizeof(int64_t), &(int64_t){space->n},
                                subdomain->first + 1);
    for (int32_t rank = 0; rank < communicator->size; rank++) {
        subdomain->first[rank + 1] += subdomain->first[rank];
    }
    space->first = subdomain->first[communicator->rank];
    space->n_global = subdomain->first[communicator->size];
    if (space->n_global == 0) {
        return OTR_REFUSE("no rank has a site");
    }
    OTR_TRY(otr_subdomain_choose_nearby(subdomain));
    return otr_subdomain_set_ghosts(subdomain, &subdomain->nearby);
}

otreg_status otr_distributed_create(otr_communicator *communicator, const otreg_prior *prior,
                                    int32_t n, const double *points, otr_diagram **diagram)
{
    const otr_site_space space = {.n = n, .threads = 1, .communicator = communicator};
    otr_subdomain *subdomain = OTR_ALLOCATE_ZEROED(otr_subdomain, 1);
    if (subdomain) {
        subdomain->common = (otr_diagram){.table = &table, .prior = prior, .space = space};
        otr_communicator_retain(communicator);
    }
    otreg_status status = otr_space_agree(&space, subdomain ? allocate(subdomain, n, points)
                                                            : OTR_NO_MEMORY("the diagram"));
    if (status == OTREG_OK) {
        status = connect(subdomain);
    }
    *diagram = (otr_diagram *)subdomain;
    if (status != OTREG_OK) {
        otr_diagram_destroy(*diagram);
        *diagram = NULL;
    }
    return status;
}
