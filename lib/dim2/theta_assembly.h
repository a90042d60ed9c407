/* Theta from the integrals along the cells' edges. */
#ifndef OTR_DIM2_THETA_ASSEMBLY_H
#define OTR_DIM2_THETA_ASSEMBLY_H

#include "dim2/integrals.h"

otreg_status otr_theta_assemble(otr_theta *theta, const otr_integrals *integrals, int32_t threads);

#endif
