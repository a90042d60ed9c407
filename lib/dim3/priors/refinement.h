/* Small tetrahedra that tile a prior's own domain, up to the rounding of their nodes. */
#ifndef OTR_DIM3_PRIORS_REFINEMENT_H
#define OTR_DIM3_PRIORS_REFINEMENT_H

#include "dim3/priors/prior.h"
#include "dim3/shapes/simplices.h"

/* No edge is much longer than `spacing`, or for 0 than a set part of the domain's diagonal. */
otreg_status otr3_refine_domain(otr3_simplices *result, const otr3_prior *domain, double spacing);

#endif
