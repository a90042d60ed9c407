#include "ghosts/distributed/subdomain.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"

#include <string.h>

int32_t otr_subdomain_owner(const otr_subdomain *subdomain, int64_t number)
{
    int32_t low = 0, high = subdomain->common.space.communicator->size;
    while (high - low > 1) {
        int32_t middle = low + (high - low) / 2;
        if (subdomain->first[middle] <= number) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

/* One of the own sites' coordinates, or with `axis` the dimension, their weights. */
static const double *fetch(otr_subdomain *subdomain, int axis)
{
    const otr_sites *sites = &subdomain->common.sites;
    for (int32_t i = 0; i < sites->n; i++) {
        subdomain->halo->scratch[i] = otr_site_record(sites, i)[axis];
    }
    return otr_halo_fetch(subdomain->halo, subdomain->halo->scratch);
}

/* `points` is NULL on a rank that only sends. */
static void fetch_points(otr_subdomain *subdomain, double *points)
{
    const size_t n = (size_t)subdomain->common.sites.n,
                 d = (size_t)subdomain->common.sites.dimension;
    for (size_t axis = 0; axis < d; axis++) {
        const double *ghosts = fetch(subdomain, (int)axis);
        for (size_t i = 0; points && i < n + (size_t)subdomain->halo->n; i++) {
            points[d * i + axis] = i < n ? subdomain->halo->scratch[i] : ghosts[i - n];
        }
    }
}

static otreg_status refuse_equal(const otr_subdomain *subdomain, int32_t n, const double *points)
{
    int dimension = subdomain->common.sites.dimension;
    int32_t pair[2];
    OTR_TRY(otr_find_equal_points(dimension, n, points, pair));
    int64_t a = otr_subdomain_number(subdomain, pair[0]),
            b = otr_subdomain_number(subdomain, pair[1]);
    return OTR_REFUSE(
        "sites %lld and %lld coincide at %s", (long long)(a < b ? a : b),
        (long long)(a < b ? b : a),
        otr_format_point(dimension, otr_coords_at(dimension, points, pair[0]).x).text);
}

static otreg_status triangulate(otr_subdomain *subdomain, const double *points)
{
    const int32_t n = subdomain->common.sites.n, n_points = n + subdomain->halo->n;
    otr_local_diagram *local = &subdomain->local;
    otreg_status status = otr_local_reset(local, subdomain->common.prior, n_points, points);
    for (int32_t point = 0; status == OTREG_OK && point < n_points; point++) {
        local->source[local->position[point]] = point < n ? point : ~(point - n);
    }
    return status == OTREG_ERROR_ARGUMENT ? refuse_equal(subdomain, n_points, points) : status;
}

static bool holds_just(const otr_subdomain *subdomain, const otr_words *numbers)
{
    return subdomain->halo && (size_t)subdomain->halo->n == numbers->n &&
           (numbers->n == 0 ||
            memcmp(subdomain->halo->number, numbers->at, numbers->n * sizeof *numbers->at) == 0);
}

static otreg_status set_ghosts(otr_subdomain *subdomain, const otr_words *numbers, double **points)
{
    const otr_site_space *space = &subdomain->common.space;
    bool stays = space->n == 0 || holds_just(subdomain, numbers);
    bool fits = !numbers->failed && numbers->n <= OTR_MAX_SITES;
    otr_halo_assign(&subdomain->halo, NULL);
    if (!stays) {
        otr_local_release(&subdomain->local);
        *points = OTR_ALLOCATE(double,
                               (size_t)subdomain->common.sites.dimension *(space->n + numbers->n));
    }
    OTR_TRY(otr_space_agree(space,
                            fits && (stays || *points) ? OTREG_OK : OTR_NO_MEMORY("the ghosts")));
    OTR_TRY(otr_halo_create(space->communicator, subdomain->first, (int32_t)numbers->n, numbers->at,
                            &subdomain->halo));
    fetch_points(subdomain, *points);
    return otr_space_agree(space, *points ? triangulate(subdomain, *points) : OTREG_OK);
}

otreg_status otr_subdomain_set_ghosts(otr_subdomain *subdomain, const otr_words *numbers)
{
    double *points = NULL;
    otreg_status status = set_ghosts(subdomain, numbers, &points);
    free(points);
    if (status != OTREG_OK) {
        otr_halo_assign(&subdomain->halo, NULL);
    }
    return status;
}

otreg_status otr_subdomain_add_ghosts(otr_subdomain *subdomain, otr_words *numbers)
{
    for (int32_t k = 0; k < subdomain->halo->n; k++) {
        otr_words_append(numbers, subdomain->halo->number[k]);
    }
    otr_words_sort(numbers);
    return otr_subdomain_set_ghosts(subdomain, numbers);
}

static otreg_status compute(otr_subdomain *subdomain, const double *ghost_weights)
{
    otr_diagram *common = &subdomain->common;
    otr_local_diagram *local = &subdomain->local;
    local->diagram->sites.lift = common->sites.lift;
    otr_local_load(local, subdomain->halo->scratch, 1, ghost_weights);
    OTR_TRY(otr_local_update(local, common));
    OTR_TRY(otr_local_integrate(local, common, subdomain->halo->n > 0 || common->cell_cost));
    const double *mass = local->diagram->mass, *cell_cost = local->diagram->cell_cost;
    double cost = 0;
    for (int32_t k = 0; k < local->diagram->sites.n; k++) {
        int32_t site = local->source[k];
        if (site >= 0) {
            common->mass[site] = mass[k];
            cost += cell_cost && mass[k] > 0 ? cell_cost[k] : 0;
        }
        if (site >= 0 && cell_cost && common->cell_cost) {
            common->cell_cost[site] = cell_cost[k];
        }
    }
    common->cost = cell_cost ? cost : local->diagram->cost;
    return OTREG_OK;
}

otreg_status otr_subdomain_compute(otr_subdomain *subdomain)
{
    otr_diagram *common = &subdomain->common;
    const double *ghost_weights = fetch(subdomain, common->sites.dimension);
    common->cost = 0;
    OTR_TRY(otr_space_agree(
        &common->space, subdomain->local.diagram ? compute(subdomain, ghost_weights) : OTREG_OK));
    common->cost = otr_space_sum(&common->space, common->cost);
    return OTREG_OK;
}
