/* The one line search. A method gives it a path that leaves the current iterate: a straight one for
 * the paper's methods, a curved one for AUTO. */
#ifndef OTR_SOLVER_SEARCH_H
#define OTR_SOLVER_SEARCH_H

#include "solver/solver.h"

typedef enum otr_outcome {
    OTR_NO_POINT, /* the path has none at this length */
    OTR_DECLINED, /* by the objective */
    OTR_TOO_HIGH,
    OTR_DECREASED
} otr_outcome;

/* A length that has been tried, with J's change and slope there. */
typedef struct otr_mark {
    double length, change, slope;
} otr_mark;

typedef struct otr_search {
    int32_t n_trials; /* before this one */
    int32_t n_declined;
    double length;
    double expected; /* the change of J that the method foresees; not positive */
    int32_t effort;  /* the diagrams that the point has cost */
    otr_outcome outcome;
    otr_change change;

    bool accepted;
    double start_slope; /* these three are for straight paths */
    otr_mark low, high;
} otr_search;

typedef struct otr_method {
    /* Sets the first length, and what else the path needs. */
    otreg_status (*begin)(otreg_solver *solver, otr_search *search);
    /* Moves the trial to the path's point at this length, if it finds one, and sets `expected`. */
    otreg_status (*propose)(otreg_solver *solver, otr_search *search, bool *found);
    /* Accepts the trial, or sets another length. */
    otreg_status (*review)(otreg_solver *solver, otr_search *search);
    int32_t patience; /* for steps without progress */
} otr_method;

extern const otr_method otr_fixed_point, otr_newton, otr_auto;

/* Takes one step, unless it finds none to accept. */
otreg_status otr_search_step(otreg_solver *solver, const otr_method *method, otr_search *search);

/* The straight path xi + length * direction, with the strong Wolfe conditions or a constant step.
 */
void otr_line_begin(otreg_solver *solver, otr_search *search, double length);
otreg_status otr_line_propose(otreg_solver *solver, otr_search *search, bool *found);
otreg_status otr_line_review(otreg_solver *solver, otr_search *search);

#endif
