/* Areas and edges of several cells at once. */
#ifndef OTR_DIM2_CELLS_STAR_CELLS_H
#define OTR_DIM2_CELLS_STAR_CELLS_H

#include "dim2/cells/power_diagram.h"
#include "dim2/triangulation/stars.h"

/* Both follow the rings that were taken, and mark as unusual each further cell that they cannot
 * measure. Any other has an edge for each step. */

typedef struct otr_ring_moments {
    double mass[OTR_LANES], second[OTR_LANES]; /* for rho = 1 */
} otr_ring_moments;

void otr_ring_cells_integrate(const otr_power_diagram *diagram, otr_rings *rings,
                              otr_ring_moments *moments);

/* The length of each cell edge over the distance of its two sites, for the rings' n_steps. */
void otr_ring_cells_couple(const otr_power_diagram *diagram, otr_rings *rings,
                           double (*coupling)[OTR_LANES]);

#endif
