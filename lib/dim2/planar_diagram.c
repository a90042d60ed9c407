#include "dim2/planar_diagram.h"

#include "base/error.h"
#include "dim2/theta_assembly.h"

static otr_planar_diagram *planar(otr_diagram *diagram)
{
    return (otr_planar_diagram *)diagram;
}

static otreg_status init(otr_diagram *diagram)
{
    otr_planar_diagram *own = planar(diagram);
    const otr_planar_prior *prior = otr_as_planar(diagram->prior);
    OTR_TRY(otr_power_diagram_init(&own->cells, &prior->domain, &diagram->sites));
    return otr_integrals_init(&own->integrals, diagram, &own->cells);
}

static void release(otr_diagram *diagram)
{
    otr_planar_diagram *own = planar(diagram);
    if (own->scratch) {
        own->integrals.prior->kind->release_scratch(own->scratch);
    }
    free(own->cell.edges);
    otr_integrals_release(&own->integrals);
    otr_power_diagram_release(&own->cells);
}

static otreg_status update(otr_diagram *diagram)
{
    return otr_power_diagram_update(&planar(diagram)->cells, diagram->space.threads);
}

static void add_edge(otr_polytopes *list, otr_point start, int32_t neighbour)
{
    otr_polytopes_add_corner(list, otr_polytopes_add_vertex(list, otr_coords_of(start)));
    otr_polytopes_end_face(list, neighbour);
}

/* A corner of the domain is given back as it came. */
static otr_point vertex_of(const otr_cell *cell, int32_t k)
{
    int32_t before = cell->edges[(k > 0 ? k : cell->n_edges) - 1].across;
    int32_t after = cell->edges[k].across;
    return before < 0 && after < 0 ? cell->domain->corners[~after]
                                   : otr_to_global(&cell->domain->frame, cell->edges[k].start);
}

typedef struct piece_collector {
    const otr_cell *cell;
    otr_polytopes *pieces;
} piece_collector;

static void add_piece(void *context, const otr_region *piece)
{
    const piece_collector *collector = context;
    const otr_cell *cell = collector->cell;
    for (int32_t k = 0; k < piece->n_edges; k++) {
        int32_t rival = piece->edges[k].border->exact.rival;
        add_edge(collector->pieces, otr_to_global(&cell->domain->frame, piece->edges[k].start),
                 rival >= 0 ? cell->sites->caller_index[rival] : OTR_NO_NEIGHBOUR);
    }
    otr_polytopes_end_piece(collector->pieces);
}

static otreg_status get_cell(otr_diagram *diagram, int32_t site, otr_clipping clipping,
                             otr_polytopes *pieces)
{
    otr_planar_diagram *own = planar(diagram);
    const otr_planar_prior *prior = own->integrals.prior;
    otr_cell *cell = &own->cell;
    bool done = otr_power_diagram_get_cell(&own->cells, site, cell);
    if (done && cell->n_edges > 0 && clipping == OTR_WITHIN_DOMAIN) {
        done = prior->kind->visit_pieces(prior, cell, &own->scratch, add_piece,
                                         &(piece_collector){cell, pieces}) == OTREG_OK;
    } else if (done && cell->n_edges > 0) {
        for (int32_t k = 0; k < cell->n_edges; k++) {
            add_edge(pieces, vertex_of(cell, k),
                     otr_power_diagram_label(&own->cells, cell->edges[k].across));
        }
        otr_polytopes_end_piece(pieces);
    }
    return done ? OTREG_OK : OTR_NO_MEMORY("a cell");
}

static otreg_status integrate(otr_diagram *diagram)
{
    return otr_integrate(&planar(diagram)->integrals);
}

static otreg_status find_centroids(otr_diagram *diagram, bool from_sites, double *points)
{
    return otr_find_centroids(&planar(diagram)->integrals, from_sites, points);
}

static otreg_status assemble_theta(otr_diagram *diagram)
{
    return otr_theta_assemble(&diagram->theta, &planar(diagram)->integrals, diagram->space.threads);
}

const otr_diagram_table otr_planar_table = {.size = sizeof(otr_planar_diagram),
                                            .init = init,
                                            .release = release,
                                            .update = update,
                                            .get_cell = get_cell,
                                            .integrate = integrate,
                                            .find_centroids = find_centroids,
                                            .assemble_theta = assemble_theta};
