/* What the exports show, gathered before a file is touched. */
#ifndef OTR_EXPORT_DRAWING_H
#define OTR_EXPORT_DRAWING_H

#include "export/text_file.h"
#include "transport/transport.h"

typedef struct otr_drawing {
    const otreg_prior *prior;
    const otr_site_space *space;
    int32_t n_sites;  /* of this rank */
    int32_t n_arrows; /* one for each cell with mass */
    double *sites, *masses, *centroids;
    otr_polytopes pieces; /* of the cells within the prior's own domain */
    int32_t *first_piece; /* of each site, and one more */
} otr_drawing;

/* Writes one format. */
typedef otreg_status (*otr_format_fn)(const char *path, const otr_drawing *drawing);

/* A public export, with the checks of its arguments. */
otreg_status otr_export(otreg_transport *transport, const char *path, otr_format_fn write_format);

#endif
