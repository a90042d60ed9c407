#include "export/drawing.h"

#include "base/error.h"
#include "base/memory.h"

typedef struct piece_collector {
    otr_drawing *drawing;
    int32_t site;
    bool failed;
} piece_collector;

static void collect(void *context, const otr_region *piece)
{
    piece_collector *collector = context;
    otr_drawing *drawing = collector->drawing;
    if (!OTR_RESERVE(drawing->pieces, drawing->piece_capacity, drawing->n_pieces + 1) ||
        !OTR_RESERVE(drawing->corners, drawing->corner_capacity,
                     drawing->n_corners + (size_t)piece->n_edges)) {
        collector->failed = true;
        return;
    }
    drawing->pieces[drawing->n_pieces++] =
        (otr_drawn_piece){collector->site, piece->n_edges, drawing->n_corners};
    for (int32_t k = 0; k < piece->n_edges; k++) {
        drawing->corners[drawing->n_corners++] =
            (otr_drawn_corner){piece->edges[k].start, otr_parts_cells(&piece->edges[k])};
    }
}

static otreg_status gather(otr_drawing *drawing, otreg_transport *transport)
{
    int32_t n = drawing->n_sites = otr_transport_size(transport);
    drawing->domain = &otr_transport_prior(transport)->domain;
    drawing->sites = OTR_ALLOCATE(double, 2 * n);
    drawing->masses = OTR_ALLOCATE(double, n);
    drawing->centroids = OTR_ALLOCATE(double, 2 * n);
    if (!drawing->sites || !drawing->masses || !drawing->centroids) {
        return OTR_NO_MEMORY("the cells to export");
    }
    otr_transport_get_sites(transport, drawing->sites);
    OTR_TRY(otreg_transport_get_centroids(transport, drawing->centroids));
    OTR_TRY(otreg_transport_get_masses(transport, drawing->masses));
    for (piece_collector collector = {drawing, 0, false}; collector.site < n; collector.site++) {
        OTR_TRY(otr_transport_visit_pieces(transport, collector.site, collect, &collector));
        if (collector.failed) {
            return OTR_NO_MEMORY("the cells to export");
        }
        drawing->n_arrows += drawing->masses[collector.site] > 0;
    }
    return OTREG_OK;
}

otreg_status otr_export(otreg_transport *transport, const char *path, otr_format_fn write_format)
{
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
    free(drawing.pieces);
    free(drawing.corners);
    return status;
}
