/* Single cells, by the caller's index. */
#include "base/error.h"
#include "transport/handle.h"

/* Leaves the cell in transport->lent.cell. */
static otreg_status find_cell(otreg_transport *transport, int32_t site)
{
    OTR_REQUIRE(transport);
    const otr_sites *sites = &transport->diagram.sites;
    OTR_TRY(otr_check_count("site", site, 0, sites->n - 1));
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_DIAGRAM));
    otr_lent_cell *lent = &transport->lent;
    if (!lent->position) {
        lent->position = OTR_ALLOCATE(int32_t, sites->n);
        for (int32_t k = 0; lent->position && k < sites->n; k++) {
            lent->position[sites->caller_index[k]] = k;
        }
    }
    if (!lent->position ||
        !otr_diagram_get_cell(&transport->diagram, lent->position[site], &lent->cell)) {
        return OTR_NO_MEMORY("a cell");
    }
    return OTREG_OK;
}

/* A corner of the domain is given back as it came. */
static otr_point vertex_of(const otr_cell *cell, int32_t k)
{
    int32_t before = cell->edges[(k > 0 ? k : cell->n_edges) - 1].across;
    int32_t after = cell->edges[k].across;
    return before < 0 && after < 0 ? cell->domain->corners[~after]
                                   : otr_to_global(&cell->domain->frame, cell->edges[k].start);
}

otreg_status otreg_transport_get_cell(otreg_transport *transport, int32_t site, int32_t *n_vertices,
                                      const double **vertices, const int32_t **neighbours)
{
    OTR_REQUIRE(n_vertices);
    OTR_REQUIRE(vertices);
    OTR_REQUIRE(neighbours);
    OTR_TRY(find_cell(transport, site));
    otr_lent_cell *lent = &transport->lent;
    const otr_cell *cell = &lent->cell;
    if (!OTR_RESERVE(lent->vertices, lent->vertex_capacity, 2 * cell->n_edges + 1) ||
        !OTR_RESERVE(lent->neighbours, lent->neighbour_capacity, cell->n_edges + 1)) {
        return OTR_NO_MEMORY("a cell");
    }
    for (int32_t k = 0; k < cell->n_edges; k++) {
        otr_put_point(lent->vertices, k, vertex_of(cell, k));
        lent->neighbours[k] = otr_diagram_label(&transport->diagram, cell->edges[k].across);
    }
    *n_vertices = cell->n_edges;
    *vertices = lent->vertices;
    *neighbours = lent->neighbours;
    return OTREG_OK;
}

otreg_status otr_transport_visit_pieces(otreg_transport *transport, int32_t site,
                                        otr_piece_fn visit, void *context)
{
    OTR_TRY(find_cell(transport, site));
    const otreg_prior *prior = transport->prior;
    otr_lent_cell *lent = &transport->lent;
    if (lent->cell.n_edges > 0 &&
        prior->kind->visit_pieces(prior, &lent->cell, &lent->scratch, visit, context) != OTREG_OK) {
        return OTR_NO_MEMORY("the pieces of a cell");
    }
    return OTREG_OK;
}
