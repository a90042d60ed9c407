/* Single cells, by the caller's index. */
#include "base/error.h"
#include "base/fenv.h"
#include "base/memory.h"
#include "transport/handle.h"
#include "transport/transport.h"

otreg_status otr_transport_append_cell(otreg_transport *transport, int32_t site,
                                       otr_clipping clipping, otr_polytopes *pieces)
{
    otr_diagram *diagram = transport->diagram;
    const otr_sites *sites = &diagram->sites;
    OTR_TRY(otr_transport_reach(transport, OTR_STAGE_DIAGRAM));
    if (!transport->position) {
        transport->position = OTR_ALLOCATE(int32_t, sites->n);
        if (!transport->position) {
            return OTR_NO_MEMORY("a cell");
        }
        for (int32_t k = 0; k < sites->n; k++) {
            transport->position[sites->caller_index[k]] = k;
        }
    }
    OTR_TRY(diagram->table->get_cell(diagram, transport->position[site], clipping, pieces));
    return pieces->failed ? OTR_NO_MEMORY("a cell") : OTREG_OK;
}

/* Fills the list that the transport lends for that clipping. */
static otreg_status lend(otreg_transport *transport, int dimension, int32_t site,
                         otr_clipping clipping, const otr_polytopes **lent)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    if (transport->prior->dimension != dimension) {
        return OTR_REFUSE("the prior is %s: use otreg_transport_get_%s%s()",
                          dimension == 2 ? "three-dimensional" : "planar",
                          dimension == 2 ? "polyhedron" : "cell",
                          clipping == OTR_WITHIN_HULL ? "" : "_pieces");
    }
    OTR_TRY(otr_check_count("site", site, 0, otr_transport_size(transport) - 1));
    if (otr_space_ranks(otr_transport_space(transport)) > 1 &&
        transport->stage == OTR_STAGE_WEIGHTS) {
        return OTR_REFUSE(
            "one rank cannot compute the cells: call otreg_transport_get_cost() on all first");
    }
    otr_polytopes *list = clipping == OTR_WITHIN_HULL ? &transport->cell : &transport->pieces;
    otr_polytopes_clear(list, dimension);
    *lent = list;
    return otr_transport_append_cell(transport, site, clipping, list);
}

otreg_status otreg_transport_get_cell(otreg_transport *transport, int32_t site, int32_t *n_vertices,
                                      const double **vertices, const int32_t **neighbours)
{
    OTR_REQUIRE(n_vertices);
    OTR_REQUIRE(vertices);
    OTR_REQUIRE(neighbours);
    const otr_polytopes *cell;
    OTR_TRY(lend(transport, 2, site, OTR_WITHIN_HULL, &cell));
    *n_vertices = cell->n_vertices;
    *vertices = cell->vertices;
    *neighbours = cell->neighbours.at;
    return OTREG_OK;
}

otreg_status otreg_transport_get_cell_pieces(otreg_transport *transport, int32_t site,
                                             int32_t *n_pieces, const int32_t **piece_start,
                                             const double **vertices)
{
    OTR_REQUIRE(n_pieces);
    OTR_REQUIRE(piece_start);
    OTR_REQUIRE(vertices);
    const otr_polytopes *pieces;
    OTR_TRY(lend(transport, 2, site, OTR_WITHIN_DOMAIN, &pieces));
    *n_pieces = otr_polytopes_count(pieces);
    *piece_start = pieces->piece_start.at;
    *vertices = pieces->vertices;
    return OTREG_OK;
}

otreg_status otreg_transport_get_polyhedron(otreg_transport *transport, int32_t site,
                                            int32_t *n_vertices, const double **vertices,
                                            int32_t *n_faces, const int32_t **face_start,
                                            const int32_t **corners, const int32_t **neighbours)
{
    OTR_REQUIRE(n_vertices);
    OTR_REQUIRE(vertices);
    OTR_REQUIRE(n_faces);
    OTR_REQUIRE(face_start);
    OTR_REQUIRE(corners);
    OTR_REQUIRE(neighbours);
    const otr_polytopes *cell;
    OTR_TRY(lend(transport, 3, site, OTR_WITHIN_HULL, &cell));
    *n_vertices = cell->n_vertices;
    *vertices = cell->vertices;
    *n_faces = cell->neighbours.n;
    *face_start = cell->face_start.at;
    *corners = cell->corners.at;
    *neighbours = cell->neighbours.at;
    return OTREG_OK;
}

otreg_status otreg_transport_get_polyhedron_pieces(otreg_transport *transport, int32_t site,
                                                   int32_t *n_vertices, const double **vertices,
                                                   int32_t *n_pieces, const int32_t **piece_start,
                                                   const int32_t **face_start,
                                                   const int32_t **corners)
{
    OTR_REQUIRE(n_vertices);
    OTR_REQUIRE(vertices);
    OTR_REQUIRE(n_pieces);
    OTR_REQUIRE(piece_start);
    OTR_REQUIRE(face_start);
    OTR_REQUIRE(corners);
    const otr_polytopes *pieces;
    OTR_TRY(lend(transport, 3, site, OTR_WITHIN_DOMAIN, &pieces));
    *n_vertices = pieces->n_vertices;
    *vertices = pieces->vertices;
    *n_pieces = otr_polytopes_count(pieces);
    *piece_start = pieces->piece_start.at;
    *face_start = pieces->face_start.at;
    *corners = pieces->corners.at;
    return OTREG_OK;
}
