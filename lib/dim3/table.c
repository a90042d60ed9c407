/* The table of the diagram in space. */
#include "dim3/diagram.h"

#include "base/error.h"
#include "dim3/cells/locate.h"
#include "dim3/cells/polyhedron.h"
#include "dim3/integrals.h"

static otr3_diagram *spatial(otr_diagram *diagram)
{
    return (otr3_diagram *)diagram;
}

static otreg_status init(otr_diagram *diagram)
{
    otr3_diagram *own = spatial(diagram);
    const otr3_prior *prior = otr3_as_prior(diagram->prior);
    OTR_TRY(otr3_triangulation_init(&own->triangulation, &diagram->sites, &prior->domain));
    return otr3_couplings_init(&own->couplings, diagram->sites.n, prior->uniform_density == 0)
               ? OTREG_OK
               : OTR_NO_MEMORY("the masses");
}

static void release(otr_diagram *diagram)
{
    otr3_diagram *own = spatial(diagram);
    if (own->scratch) {
        otr3_as_prior(diagram->prior)->kind->release_scratch(own->scratch);
    }
    otr3_star_release(&own->star);
    otr3_couplings_release(&own->couplings);
    otr3_triangulation_release(&own->triangulation);
}

/* Flips cannot turn back a tetrahedron that a move has inverted, and even small moves invert many
 * slivers. So the next update starts anew, in the memory that it has. */
static void move_sites(otr_diagram *diagram, bool reordered)
{
    (void)reordered;
    spatial(diagram)->triangulation.valid = false;
}

static otreg_status update(otr_diagram *diagram)
{
    return otr3_triangulation_update(&spatial(diagram)->triangulation, diagram->space.threads);
}

static otreg_status get_cell(otr_diagram *diagram, int32_t site, otr_clipping clipping,
                             otr_polytopes *pieces)
{
    otr3_diagram *own = spatial(diagram);
    const otr3_prior *prior = otr3_as_prior(diagram->prior);
    const otr3_cell *cell = &own->star.cell;
    bool done = otr3_star_get_cell(&own->star, &own->triangulation, site);
    if (done && cell->n_vertices > 0) {
        if (clipping == OTR_WITHIN_DOMAIN && prior->kind->append_pieces) {
            done = prior->kind->append_pieces(prior, cell, &own->scratch, pieces) == OTREG_OK;
        } else {
            otr3_append_polyhedron(cell, clipping == OTR_WITHIN_HULL, pieces);
        }
    }
    return done ? OTREG_OK : OTR_NO_MEMORY("a cell");
}

static bool list_simplices(const otr_diagram *diagram, const uint8_t *marked, otr_indices *list)
{
    const otr3_tds *mesh = &((const otr3_diagram *)diagram)->triangulation.mesh;
    bool done = true;
    for (int32_t t = 0; t < mesh->n_slots; t++) {
        const int32_t *vertex = mesh->tetrahedron[t].vertex;
        if (mesh->state[t] == OTR3_LIVE && otr_is_listed(4, vertex, marked)) {
            for (int k = 0; k < 4; k++) {
                done &= otr_indices_append(list, vertex[k]);
            }
        }
    }
    return done;
}

static otreg_status locate(otr_diagram *diagram, int32_t n, const double *points, int32_t *sites)
{
    return otr3_locate(&spatial(diagram)->triangulation, diagram->space.threads, n, points, sites);
}

static otreg_status assemble_theta(otr_diagram *diagram)
{
    return otr3_assemble_theta(&spatial(diagram)->couplings, diagram);
}

const otr_diagram_table otr3_table = {.size = sizeof(otr3_diagram),
                                      .init = init,
                                      .release = release,
                                      .move_sites = move_sites,
                                      .update = update,
                                      .locate = locate,
                                      .get_cell = get_cell,
                                      .list_simplices = list_simplices,
                                      .integrate = otr3_integrate,
                                      .find_centroids = otr3_find_centroids,
                                      .assemble_theta = assemble_theta};
