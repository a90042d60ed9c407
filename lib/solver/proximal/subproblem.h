/* Newton's method on the dual of the model problem. It costs diagrams, and no callback.
 *
 * The unknowns are a coefficient c for each direction. They stand for the change Z c of the
 * gradient, and move xi by `gain` = tau / alpha times that. At the solution c = Z' s, where s is
 * the change of the masses. */
#ifndef OTR_SOLVER_PROXIMAL_SUBPROBLEM_H
#define OTR_SOLVER_PROXIMAL_SUBPROBLEM_H

#include "solver/search.h"

typedef struct otr_dual_point {
    double c[OTR_MAX_DIRECTIONS];
    double *zc; /* Z c */
} otr_dual_point;

typedef struct otr_subproblem {
    double gain;
    otr_dual_point at, step;
    double *s;                     /* at that point */
    double directional_derivative; /* along the step */

    /* For learn.c: s after the step, were the masses linear in xi; the one before; and H times
     * that. */
    double *prediction, *last_prediction, *image;
} otr_subproblem;

otreg_status otr_subproblem_reserve(otreg_solver *solver);
/* Also for NULL. */
void otr_subproblem_destroy(otr_subproblem *dual);

/* Goes to c = 0, with the change of the masses that the current diagram predicts there. */
void otr_subproblem_start(otreg_solver *solver, double tau);
/* From there: sets step.c and the prediction, unless the model is not finite. */
bool otr_subproblem_predict(otreg_solver *solver);
/* With the search's length as tau: a path's `propose`. */
otreg_status otr_subproblem_solve(otreg_solver *solver, otr_search *search, bool *found);

#endif
