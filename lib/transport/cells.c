/* Single cells, by the caller's index. */
#include "base/error.h"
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

static otreg_status lend_cell(otreg_transport *transport, int32_t site, otr_clipping clipping,
                              otr_polytopes *lent)
{
    OTR_TRY(otr_check_count("site", site, 0, otr_transport_size(transport) - 1));
    otr_polytopes_clear(lent, transport->prior->dimension);
    return otr_transport_append_cell(transport, site, clipping, lent);
}

otreg_status otreg_transport_get_cell(otreg_transport *transport, int32_t site, int32_t *n_vertices,
                                      const double **vertices, const int32_t **neighbours)
{
    OTR_REQUIRE(n_vertices);
    OTR_REQUIRE(vertices);
    OTR_REQUIRE(neighbours);
    OTR_REQUIRE(transport);
    OTR_TRY(lend_cell(transport, site, OTR_WITHIN_HULL, &transport->cell));
    *n_vertices = transport->cell.n_vertices;
    *vertices = transport->cell.vertices;
    *neighbours = transport->cell.neighbours.at;
    return OTREG_OK;
}
