/* Where more than three cells and sides meet. */
#ifndef OTR_DIM2_CELLS_TIES_H
#define OTR_DIM2_CELLS_TIES_H

#include "dim2/cells/power_diagram.h"

/* Finds such a point, in local coordinates, if there is one. Cells without area count. */
bool otr_find_tie(const otr_power_diagram *diagram, otr_point *where);

#endif
