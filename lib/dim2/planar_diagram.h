/* The diagram table in the plane. */
#ifndef OTR_DIM2_PLANAR_DIAGRAM_H
#define OTR_DIM2_PLANAR_DIAGRAM_H

#include "dim2/integrals.h"

typedef struct otr_planar_diagram {
    otr_diagram common;
    otr_power_diagram cells;
    otr_integrals integrals;
    otr_cell cell; /* the last that was handed out */
    void *scratch; /* the prior's, for its pieces */
} otr_planar_diagram;

#endif
