/* The diagram in space. */
#ifndef OTR_DIM3_DIAGRAM_H
#define OTR_DIM3_DIAGRAM_H

#include "dim3/cells/star.h"
#include "dim3/couplings.h"
#include "dim3/priors/prior.h"

typedef struct otr3_diagram {
    otr_diagram common;
    otr3_triangulation triangulation;
    otr3_couplings couplings;
    otr3_star star; /* for single cells */
    void *scratch;  /* the prior's, likewise */
} otr3_diagram;

#endif
