/* The diagram table in a periodic box: a cell is the union of those of its site's copies. */
#include "ghosts/periodic/periodic_diagram.h"

#include "base/error.h"
#include "base/memory.h"

#include <float.h>

static otr_periodic_diagram *periodic(otr_diagram *diagram)
{
    return (otr_periodic_diagram *)diagram;
}

static otreg_status init(otr_diagram *diagram)
{
    return otr_copies_init(&periodic(diagram)->copies, diagram);
}

static void release(otr_diagram *diagram)
{
    otr_periodic_diagram *own = periodic(diagram);
    otr_copies_release(&own->copies);
    otr_polytopes_release(&own->scratch);
    free(own->psi);
}

static otreg_status check_sites(const otr_diagram *diagram, const double *points)
{
    return otr_check_wrapped(diagram->prior, diagram->sites.n, points);
}

static void move_sites(otr_diagram *diagram, bool reordered)
{
    (void)reordered;
    otr_copies_release(&periodic(diagram)->copies);
    periodic(diagram)->state = OTR_COPIES_STALE;
}

/* Copies share psi, but not xi. */
static otreg_status find_plain_cells(otr_periodic_diagram *own)
{
    const otr_sites *sites = &own->common.sites;
    if (sites->lift != 0) {
        return otr_copies_update(&own->copies, otr_site_weight(sites, 0), sites->dimension + 1U);
    }
    own->psi = own->psi ? own->psi : OTR_ALLOCATE(double, sites->n);
    if (!own->psi) {
        return OTR_NO_MEMORY("the weights");
    }
    for (int32_t k = 0; k < sites->n; k++) {
        own->psi[k] = otr_site_psi(sites, k);
    }
    return otr_copies_update(&own->copies, own->psi, 1);
}

/* Lists the hidden copies whose translates touch a face. */
static otreg_status list_hidden(otr_periodic_diagram *own, otr_indices *hidden)
{
    otr_copies *copies = &own->copies;
    otr_local_diagram *local = otr_copies_in_box(copies);
    const int dimension = own->common.sites.dimension;
    for (int32_t k = 0; k < copies->touching.n; k++) {
        int32_t copy = copies->touching.at[k];
        for (int face = 0; face < 2 * dimension; face++) {
            int32_t other =
                copies->faces[copy] >> face & 1 ? otr_copies_translate(copies, copy, face ^ 1) : -1;
            if (other < 0 || copies->faces[other]) {
                continue;
            }
            otr_polytopes_clear(&own->scratch, dimension);
            OTR_TRY(local->diagram->table->get_cell(local->diagram, local->position[other],
                                                    OTR_WITHIN_HULL, &own->scratch));
            if (own->scratch.failed ||
                (own->scratch.n_vertices == 0 && !otr_indices_append(hidden, other))) {
                return OTR_NO_MEMORY("the periodic copies");
            }
        }
    }
    return OTREG_OK;
}

/* By what moves a facet between close neighbours by an ulp of the period. */
static otreg_status raise_copies(otr_periodic_diagram *own, const otr_indices *hidden)
{
    otr_local_diagram *local = &own->copies.in_hull;
    const otr_diagram *diagram = &own->common;
    double period = otr_coords_length(diagram->prior->period);
    double rise =
        DBL_EPSILON * period * period / pow(diagram->sites.n, 1.0 / diagram->sites.dimension);
    for (int32_t k = 0; k < hidden->n; k++) {
        double *weight = otr_site_weight(&local->diagram->sites, local->position[hidden->at[k]]);
        *weight = nextafter(*weight + rise, INFINITY);
    }
    own->state = OTR_COPIES_STALE;
    own->is_integrated = false;
    return otr_copies_find_cells(&own->copies);
}

static otreg_status change_state(otr_periodic_diagram *own, otr_copy_state state)
{
    if (own->state != OTR_COPIES_PLAIN) {
        own->state = OTR_COPIES_STALE;
        own->is_integrated = false;
        OTR_TRY(find_plain_cells(own));
        own->state = OTR_COPIES_PLAIN;
    }
    if (state == OTR_COPIES_PLAIN) {
        return OTREG_OK;
    }
    otr_indices hidden = {0};
    otreg_status status = list_hidden(own, &hidden);
    if (status == OTREG_OK && hidden.n > 0) {
        status = raise_copies(own, &hidden);
    }
    if (status == OTREG_OK) {
        own->state = hidden.n > 0 ? OTR_COPIES_RAISED : OTR_COPIES_EITHER;
    }
    free(hidden.at);
    return status;
}

otreg_status otr_periodic_reach(otr_periodic_diagram *own, otr_copy_state state, bool integrated)
{
    if (own->state != state && own->state != OTR_COPIES_EITHER) {
        OTR_TRY(change_state(own, state));
    }
    if (integrated && !own->is_integrated) {
        OTR_TRY(otr_local_integrate(&own->copies.in_hull, &own->common, own->common.cell_cost));
        own->is_integrated = true;
    }
    return OTREG_OK;
}

static otreg_status update(otr_diagram *diagram)
{
    periodic(diagram)->state = OTR_COPIES_STALE;
    return otr_periodic_reach(periodic(diagram), OTR_COPIES_PLAIN, false);
}

static void add_up(const otr_local_diagram *local, const double *of_copies, int32_t n, double *sums)
{
    otr_vector_zero(n, sums);
    for (int32_t k = 0; k < local->diagram->sites.n; k++) {
        sums[local->source[k]] += local->diagram->mass[k] > 0 ? of_copies[k] : 0;
    }
}

static otreg_status integrate(otr_diagram *diagram)
{
    OTR_TRY(otr_periodic_reach(periodic(diagram), OTR_COPIES_PLAIN, true));
    const otr_local_diagram *local = &periodic(diagram)->copies.in_hull;
    add_up(local, local->diagram->mass, diagram->sites.n, diagram->mass);
    if (diagram->cell_cost) {
        add_up(local, local->diagram->cell_cost, diagram->sites.n, diagram->cell_cost);
    }
    diagram->cost = local->diagram->cost;
    return OTREG_OK;
}

static otr_coords mean_offset(const otr_copies *copies, int32_t site, double mass,
                              const double *offsets)
{
    otr_coords mean = {{0}};
    for (int32_t copy = site; copy >= 0; copy = otr_next_copy(copies, site, copy)) {
        if (otr_copy_mass(copies, copy) > 0) {
            otr_coords offset = otr_coords_at(copies->served->sites.dimension, offsets, copy);
            mean = otr_coords_plus(mean,
                                   otr_coords_scaled(offset, otr_copy_mass(copies, copy) / mass));
        }
    }
    return mean;
}

static otreg_status find_centroids(otr_diagram *diagram, bool from_sites, double *points)
{
    otr_copies *copies = &periodic(diagram)->copies;
    const otr_sites *sites = &diagram->sites;
    OTR_TRY(otr_periodic_reach(periodic(diagram), OTR_COPIES_PLAIN, true));
    double *offsets = OTR_ALLOCATE(double, (size_t)sites->dimension *(size_t)copies->n);
    if (!offsets) {
        return OTR_NO_MEMORY("the centroids");
    }
    otr_local_diagram *local = &copies->in_hull;
    otreg_status status =
        otr_local_table(local, diagram)->find_centroids(local->diagram, true, offsets);
    for (int32_t k = 0; status == OTREG_OK && k < sites->n; k++) {
        if (diagram->mass[k] > 0) {
            otr_coords offset =
                mean_offset(copies, sites->caller_index[k], diagram->mass[k], offsets);
            otr_coords_put(sites->dimension, points, sites->caller_index[k],
                           from_sites ? offset
                                      : otr_coords_plus(otr_site_coords(sites, k), offset));
        }
    }
    free(offsets);
    return status;
}

static otreg_status get_cell(otr_diagram *diagram, int32_t place, otr_clipping clipping,
                             otr_polytopes *pieces)
{
    if (clipping == OTR_WITHIN_HULL) {
        return otr_periodic_whole_cell(periodic(diagram), place, pieces);
    }
    OTR_TRY(otr_periodic_reach(periodic(diagram), OTR_COPIES_PLAIN, false));
    otr_copies *copies = &periodic(diagram)->copies;
    otr_diagram *local = copies->in_hull.diagram;
    int32_t site = diagram->sites.caller_index[place], first = pieces->neighbours.n;
    for (int32_t copy = site; copy >= 0; copy = otr_next_copy(copies, site, copy)) {
        OTR_TRY(local->table->get_cell(local, copies->in_hull.position[copy], clipping, pieces));
    }
    for (int32_t k = first; k < pieces->neighbours.n; k++) {
        pieces->neighbours.at[k] = otr_site_of_copy(copies, pieces->neighbours.at[k]);
    }
    return OTREG_OK;
}

static otreg_status locate(otr_diagram *diagram, int32_t n, const double *points, int32_t *sites)
{
    OTR_TRY(otr_periodic_reach(periodic(diagram), OTR_COPIES_PLAIN, false));
    otr_copies *copies = &periodic(diagram)->copies;
    const int dimension = diagram->sites.dimension;
    double *wrapped = OTR_ALLOCATE(double, (size_t)dimension *(size_t)n);
    if (!wrapped) {
        return OTR_NO_MEMORY("the points");
    }
    for (int32_t i = 0; i < n; i++) {
        otr_coords_put(dimension, wrapped, i,
                       otr_wrap_point(diagram->prior, otr_coords_at(dimension, points, i)));
    }
    otr_local_diagram *local = &copies->in_hull;
    otreg_status status =
        otr_local_table(local, diagram)->locate(local->diagram, n, wrapped, sites);
    for (int32_t i = 0; status == OTREG_OK && i < n; i++) {
        sites[i] = otr_site_of_copy(copies, sites[i]);
    }
    free(wrapped);
    return status;
}

const otr_diagram_table otr_periodic_table = {.size = sizeof(otr_periodic_diagram),
                                              .init = init,
                                              .release = release,
                                              .check_sites = check_sites,
                                              .move_sites = move_sites,
                                              .update = update,
                                              .get_cell = get_cell,
                                              .locate = locate,
                                              .integrate = integrate,
                                              .find_centroids = find_centroids,
                                              .assemble_theta = otr_periodic_assemble_theta};
