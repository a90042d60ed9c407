/* Cuts a prior's domain into small triangles. */
#ifndef OTR_DIM2_PRIORS_REFINEMENT_H
#define OTR_DIM2_PRIORS_REFINEMENT_H

#include "dim2/priors/prior.h"
#include "dim2/shapes/element.h"

/* Sets the corners of triangles no wider than about `spacing`, or the default for 0. Some may have
 * no area. `fine` starts zeroed, and is the caller's to free. Refuses too fine a spacing. */
otreg_status otr_refine_domain(otr_elements *fine, const otr_planar_prior *domain, double spacing);

#endif
