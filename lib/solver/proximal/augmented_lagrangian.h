/* The method of multipliers: when the bounds' multipliers and stiffness change. */
#ifndef OTR_SOLVER_PROXIMAL_AUGMENTED_LAGRANGIAN_H
#define OTR_SOLVER_PROXIMAL_AUGMENTED_LAGRANGIAN_H

#include "solver/solver.h"

typedef enum otr_penalty_outcome {
    OTR_PENALTY_KEPT,
    OTR_PENALTY_CHANGED,
    OTR_PENALTY_EXHAUSTED /* it is as stiff as can be, and the masses come no nearer */
} otr_penalty_outcome;

/* Chooses the stiffness afresh, and keeps the multipliers. */
void otr_penalty_restart(otreg_solver *solver);
/* Before each step. After a change the current iterate must be derived again. */
otr_penalty_outcome otr_penalty_update(otreg_solver *solver);

#endif
