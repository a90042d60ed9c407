#include "export/drawing.h"

#include "base/error.h"
#include "base/fenv.h"
#include "base/memory.h"

static otreg_status gather(otr_drawing *drawing, otreg_transport *transport)
{
    int32_t n = drawing->n_sites = otr_transport_size(transport);
    drawing->prior = otr_transport_prior(transport);
    int32_t n_coordinates = drawing->prior->dimension * n;
    drawing->sites = OTR_ALLOCATE(double, n_coordinates);
    drawing->masses = OTR_ALLOCATE(double, n);
    drawing->centroids = OTR_ALLOCATE(double, n_coordinates);
    drawing->first_piece = OTR_ALLOCATE_ZEROED(int32_t, n + 1);
    if (!drawing->sites || !drawing->masses || !drawing->centroids || !drawing->first_piece) {
        return OTR_NO_MEMORY("the cells to export");
    }
    otr_transport_get_sites(transport, drawing->sites);
    OTR_TRY(otreg_transport_get_centroids(transport, drawing->centroids));
    OTR_TRY(otreg_transport_get_masses(transport, drawing->masses));
    otr_polytopes_clear(&drawing->pieces, drawing->prior->dimension);
    for (int32_t site = 0; site < n; site++) {
        OTR_TRY(otr_transport_append_cell(transport, site, OTR_WITHIN_DOMAIN, &drawing->pieces));
        drawing->first_piece[site + 1] = otr_polytopes_count(&drawing->pieces);
        drawing->n_arrows += drawing->masses[site] > 0;
    }
    return OTREG_OK;
}

otreg_status otr_export(otreg_transport *transport, const char *path, otr_format_fn write_format)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(transport);
    OTR_REQUIRE(path);
    otr_drawing drawing = {0};
    otr_text_file file;
    otreg_status status = gather(&drawing, transport);
    if (status == OTREG_OK) {
        status = otr_text_file_open(&file, path);
    }
    if (status == OTREG_OK) {
        write_format(&file, &drawing);
        status = otr_text_file_close(&file);
    }
    free(drawing.sites);
    free(drawing.masses);
    free(drawing.centroids);
    free(drawing.first_piece);
    otr_polytopes_release(&drawing.pieces);
    return status;
}
