#include "export/drawing.h"

#include "base/error.h"
#include "base/fenv.h"
#include "base/memory.h"

static otreg_status allocate(otr_drawing *drawing)
{
    int32_t n = drawing->n_sites, n_coordinates = drawing->prior->dimension * n;
    drawing->sites = OTR_ALLOCATE(double, n_coordinates);
    drawing->masses = OTR_ALLOCATE(double, n);
    drawing->centroids = OTR_ALLOCATE(double, n_coordinates);
    drawing->first_piece = OTR_ALLOCATE_ZEROED(int32_t, n + 1);
    otr_polytopes_clear(&drawing->pieces, drawing->prior->dimension);
    return drawing->sites && drawing->masses && drawing->centroids && drawing->first_piece &&
                   !drawing->pieces.failed
               ? OTREG_OK
               : OTR_NO_MEMORY("the cells to export");
}

static otreg_status list_pieces(otr_drawing *drawing, otreg_transport *transport)
{
    for (int32_t site = 0; site < drawing->n_sites; site++) {
        OTR_TRY(otr_transport_append_cell(transport, site, OTR_WITHIN_DOMAIN, &drawing->pieces));
        drawing->first_piece[site + 1] = otr_polytopes_count(&drawing->pieces);
        drawing->n_arrows += drawing->masses[site] > 0;
    }
    return OTREG_OK;
}

static otreg_status gather(otr_drawing *drawing, otreg_transport *transport)
{
    OTR_TRY(otr_space_agree(drawing->space, allocate(drawing)));
    otr_transport_get_sites(transport, drawing->sites);
    OTR_TRY(otreg_transport_get_centroids(transport, drawing->centroids));
    OTR_TRY(otreg_transport_get_masses(transport, drawing->masses));
    return otr_space_agree(drawing->space, list_pieces(drawing, transport));
}

otreg_status otr_export(otreg_transport *transport, const char *path, otr_format_fn write_format)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    const otr_site_space *space = otr_transport_space(transport);
    OTR_TRY(otr_space_check_pointer(space, "path", path));
    otr_drawing drawing = {
        .prior = otr_transport_prior(transport), .space = space, .n_sites = space->n};
    otreg_status status = gather(&drawing, transport);
    if (status == OTREG_OK) {
        status = write_format(path, &drawing);
    }
    free(drawing.sites);
    free(drawing.masses);
    free(drawing.centroids);
    free(drawing.first_piece);
    otr_polytopes_release(&drawing.pieces);
    return status;
}
