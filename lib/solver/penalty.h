/* The method of multipliers: when the bounds' multipliers and stiffness change. */
#ifndef OTR_SOLVER_PENALTY_H
#define OTR_SOLVER_PENALTY_H

#include "solver/solver.h"

typedef enum otr_penalty_news {
    OTR_PENALTY_KEPT,
    OTR_PENALTY_CHANGED,
    OTR_PENALTY_EXHAUSTED /* it is as stiff as can be, and the masses come no nearer */
} otr_penalty_news;

/* Chooses the stiffness afresh, and keeps the multipliers. */
void otr_penalty_restart(otreg_solver *solver);
/* Before each step. After a change the current iterate must be derived again. */
otr_penalty_news otr_penalty_tend(otreg_solver *solver);

#endif
