/* What the exports show, gathered before a file is touched. */
#ifndef OTR_EXPORT_DRAWING_H
#define OTR_EXPORT_DRAWING_H

#include "export/text_file.h"
#include "transport/transport.h"

typedef struct otr_drawn_corner {
    otr_point at;     /* in local coordinates */
    bool parts_cells; /* the edge that starts here does */
} otr_drawn_corner;

/* A convex part of a cell within the prior's own domain. */
typedef struct otr_drawn_piece {
    int32_t site;
    int32_t n_corners;
    size_t first_corner;
} otr_drawn_piece;

typedef struct otr_drawing {
    const otr_domain *domain;
    int32_t n_sites;
    int32_t n_arrows; /* one for each cell with mass */
    double *sites, *masses, *centroids;
    otr_drawn_piece *pieces; /* by site */
    size_t n_pieces, piece_capacity;
    otr_drawn_corner *corners;
    size_t n_corners, corner_capacity;
} otr_drawing;

/* Writes one format. It may reorder the pieces. */
typedef void (*otr_format_fn)(otr_text_file *file, otr_drawing *drawing);

/* A public export, with the checks of its arguments. */
otreg_status otr_export(otreg_transport *transport, const char *path, otr_format_fn write_format);

#endif
