/* The diagram table in the plane. */
#include "base/error.h"
#include "dim2/planar_diagram.h"

static otr_planar_diagram *planar(otr_diagram *diagram)
{
    return (otr_planar_diagram *)diagram;
}

static otreg_status init(otr_diagram *diagram)
{
    otr_planar_diagram *own = planar(diagram);
    own->prior = otr_as_planar(diagram->prior);
    OTR_TRY(otr_power_diagram_init(&own->cells, &own->prior->domain, &diagram->sites));
    if (own->prior->uniform_density > 0) {
        own->n_neighbours = OTR_ALLOCATE(uint8_t, diagram->sites.n);
    } else {
        own->edge_mass = OTR_ALLOCATE(double, 3 * (size_t)own->cells.tri.n_triangles);
    }
    return own->n_neighbours || own->edge_mass ? OTREG_OK : OTR_NO_MEMORY("the masses");
}

static void release(otr_diagram *diagram)
{
    otr_planar_diagram *own = planar(diagram);
    free(own->n_neighbours);
    free(own->edge_mass);
    otr_workspace_release(&own->work);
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

static bool add_piece(void *context, const otr_region *piece)
{
    const piece_collector *collector = context;
    const otr_cell *cell = collector->cell;
    for (int32_t k = 0; k < piece->n_edges; k++) {
        int32_t neighbour = piece->edges[k].border->exact.neighbour;
        add_edge(collector->pieces, otr_to_global(&cell->domain->frame, piece->edges[k].start),
                 neighbour >= 0 ? cell->sites->caller_index[neighbour] : OTR_NO_NEIGHBOUR);
    }
    otr_polytopes_end_piece(collector->pieces);
    return true;
}

static otreg_status get_cell(otr_diagram *diagram, int32_t site, otr_clipping clipping,
                             otr_polytopes *pieces)
{
    otr_planar_diagram *own = planar(diagram);
    const otr_prior_kind *kind = own->prior->kind;
    otr_cell *cell = &own->work.cell;
    bool done = otr_power_diagram_get_cell(&own->cells, site, cell);
    if (done && cell->n_edges > 0 && clipping == OTR_WITHIN_DOMAIN) {
        piece_collector collector = {cell, pieces};
        done =
            otr_workspace_prepare(&own->work) &&
            (kind->visit_pieces ? kind->visit_pieces(own->prior, &own->work, add_piece, &collector)
                                : add_piece(&collector, &own->work.whole));
    } else if (done && cell->n_edges > 0) {
        for (int32_t k = 0; k < cell->n_edges; k++) {
            add_edge(pieces, vertex_of(cell, k),
                     otr_power_diagram_label(&own->cells, cell->edges[k].across));
        }
        otr_polytopes_end_piece(pieces);
    }
    return done ? OTREG_OK : OTR_NO_MEMORY("a cell");
}

const otr_diagram_table otr_planar_table = {.size = sizeof(otr_planar_diagram),
                                            .init = init,
                                            .release = release,
                                            .update = update,
                                            .get_cell = get_cell,
                                            .integrate = otr_planar_integrate,
                                            .find_centroids = otr_planar_find_centroids,
                                            .assemble_theta = otr_planar_assemble_theta};
