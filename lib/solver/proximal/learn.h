/* What the model learns from Hessian products. */
#ifndef OTR_SOLVER_PROXIMAL_LEARN_H
#define OTR_SOLVER_PROXIMAL_LEARN_H

#include "solver/solver.h"

/* Learns along the steps of the linearised model problem, until it knows the last one well enough.
 */
otreg_status otr_learn_from_products(otreg_solver *solver, double tau);

#endif
