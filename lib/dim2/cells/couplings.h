/* An edge's coupling is its length over the distance of its sites: the entry of Theta for rho = 1.
 * It has the same bits from both sides, and by either function. */
#ifndef OTR_DIM2_CELLS_COUPLINGS_H
#define OTR_DIM2_CELLS_COUPLINGS_H

#include "dim2/cells/star_cells.h"

double otr_coupling(const otr_power_diagram *diagram, int32_t site, otr_cell_edge edge);

/* Follows the stars that were taken, and gives each step's, but for lanes left to the fallback. */
void otr_star_couplings(const otr_power_diagram *diagram, otr_stars *stars,
                        double (*coupling)[OTR_LANES]);

#endif
