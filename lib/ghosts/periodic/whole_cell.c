/* A periodic cell in one piece: the site's cell in a diagram of it and its neighbours alone. */
#include "base/error.h"
#include "base/memory.h"
#include "ghosts/periodic/periodic_diagram.h"

typedef struct neighbour {
    otr_coords at; /* from the site, along the axes that wrap; else as it is */
    double psi;
    int32_t site;
} neighbour;

/* The site comes first. */
typedef struct neighbourhood {
    neighbour *at;
    size_t capacity;
    int32_t n;
} neighbourhood;

static otr_coords wrapped_part(const otreg_prior *prior, otr_coords point)
{
    for (int axis = 0; axis < OTR_MAX_DIMENSION; axis++) {
        point.x[axis] = prior->period.x[axis] > 0 ? point.x[axis] : 0;
    }
    return point;
}

static bool add(neighbourhood *around, neighbour next)
{
    for (int32_t k = 0; k < around->n; k++) {
        otr_coords at = around->at[k].at;
        if (at.x[0] == next.at.x[0] && at.x[1] == next.at.x[1] && at.x[2] == next.at.x[2]) {
            return true;
        }
    }
    if (!OTR_RESERVE(around->at, around->capacity, around->n + 1)) {
        return false;
    }
    around->at[around->n++] = next;
    return true;
}

static neighbour seen_from(const otr_copies *copies, int32_t copy, int32_t other)
{
    const otr_diagram *served = copies->served;
    otr_coords origin = wrapped_part(served->prior, otr_copy_coords(copies, copy));
    return (neighbour){
        otr_coords_minus(otr_copy_coords(copies, other), origin),
        otr_site_psi(&served->sites, copies->in_hull.source[copies->in_hull.position[other]]),
        otr_site_of_copy(copies, other)};
}

/* The site's own translates bound its cell even where no copy shows them. */
static bool add_site(neighbourhood *around, const otr_copies *copies, int32_t site)
{
    const otreg_prior *prior = copies->served->prior;
    bool done = add(around, seen_from(copies, site, site));
    for (int face = 0; done && face < 2 * prior->dimension; face++) {
        neighbour next = around->at[0];
        next.at.x[face / 2] += (face % 2 ? 1 : -1) * prior->period.x[face / 2];
        done = add(around, next);
    }
    return done;
}

/* Leaves it empty if no copy has a cell. */
static otreg_status find_neighbours(otr_periodic_diagram *own, int32_t site, neighbourhood *around)
{
    otr_copies *copies = &own->copies;
    otr_local_diagram *local = otr_copies_in_box(copies);
    otr_polytopes *cell = &own->scratch;
    for (int32_t copy = site; copy >= 0; copy = otr_next_copy(copies, site, copy)) {
        otr_polytopes_clear(cell, own->common.sites.dimension);
        OTR_TRY(local->diagram->table->get_cell(local->diagram, local->position[copy],
                                                OTR_WITHIN_HULL, cell));
        bool done = !cell->failed && (cell->neighbours.n == 0 || add_site(around, copies, site));
        for (int32_t k = 0; done && k < cell->neighbours.n; k++) {
            int32_t other = cell->neighbours.at[k];
            done = other < 0 || add(around, seen_from(copies, copy, other));
        }
        if (!done) {
            return OTR_NO_MEMORY("a cell");
        }
    }
    return OTREG_OK;
}

static otreg_status append_first_cell(otr_diagram *small, const neighbourhood *around,
                                      otr_polytopes *pieces)
{
    int32_t first = 0;
    for (int32_t k = 0; k < around->n; k++) {
        *otr_site_weight(&small->sites, k) = around->at[small->sites.caller_index[k]].psi;
        first = small->sites.caller_index[k] == 0 ? k : first;
    }
    OTR_TRY(small->table->update(small));
    return small->table->get_cell(small, first, OTR_WITHIN_HULL, pieces);
}

static otreg_status append_cell(const otreg_prior *prior, const neighbourhood *around,
                                otr_polytopes *pieces)
{
    double *points = OTR_ALLOCATE(double, prior->dimension * around->n);
    if (!points) {
        return OTR_NO_MEMORY("a cell");
    }
    for (int32_t k = 0; k < around->n; k++) {
        otr_coords_put(prior->dimension, points, k, around->at[k].at);
    }
    otr_diagram *small;
    otreg_status status =
        otr_diagram_create(otr_as_periodic(prior)->surroundings, around->n, points, &small);
    if (status == OTREG_OK) {
        status = append_first_cell(small, around, pieces);
    }
    otr_diagram_destroy(small);
    free(points);
    return status;
}

otreg_status otr_periodic_whole_cell(otr_periodic_diagram *own, int32_t place,
                                     otr_polytopes *pieces)
{
    const otr_diagram *diagram = &own->common;
    OTR_TRY(otr_periodic_reach(own, OTR_COPIES_RAISED, false));
    int32_t vertex = pieces->n_vertices, face = pieces->neighbours.n;
    neighbourhood around = {0};
    otreg_status status = find_neighbours(own, diagram->sites.caller_index[place], &around);
    if (status == OTREG_OK && around.n > 0) {
        status = append_cell(diagram->prior, &around, pieces);
        otr_coords origin = wrapped_part(diagram->prior, otr_site_coords(&diagram->sites, place));
        for (; vertex < pieces->n_vertices; vertex++) {
            otr_coords at = otr_coords_at(pieces->dimension, pieces->vertices, vertex);
            otr_coords_put(pieces->dimension, pieces->vertices, vertex,
                           otr_coords_plus(at, origin));
        }
        for (int32_t *across = pieces->neighbours.at; face < pieces->neighbours.n; face++) {
            across[face] = across[face] >= 0 ? around.at[across[face]].site : across[face];
        }
    }
    free(around.at);
    return status;
}
