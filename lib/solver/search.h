/* The search for an acceptable step. A method gives it a path that leaves the current iterate: a
 * straight line, or the curve of the proximal points. */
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
typedef struct otr_bracket_end {
    double length, change, slope;
} otr_bracket_end;

typedef struct otr_search {
    int32_t n_trials; /* before this one */
    int32_t max_trials, n_declined;
    double length, least_length;
    double expected;    /* the change of J that the method predicts; not positive */
    double noise;       /* in that change, if the weights are too coarse for the step */
    int32_t n_diagrams; /* the diagrams that the point has cost */
    otr_outcome outcome;
    otr_change change;

    bool accepted;
    bool is_progress; /* although neither J nor r may show it */

    /* A straight path also has these. */
    bool is_constant;
    double start_slope;
    otr_bracket_end low, high;
} otr_search;

typedef struct otr_path {
    /* Sets the first length, and what else the path needs. */
    otreg_status (*begin)(otreg_solver *solver, otr_search *search);
    /* Moves the trial to the path's point at this length, if it finds one, and sets `expected`. */
    otreg_status (*propose)(otreg_solver *solver, otr_search *search, bool *found);
    /* Accepts the trial, or sets another length. */
    otreg_status (*review)(otreg_solver *solver, otr_search *search);
} otr_path;

/* For a path of one point. otr_review_single() accepts it if it lowers J, and otr_review_jump()
 * wherever g is defined. */
otreg_status otr_begin_single(otreg_solver *solver, otr_search *search);
otreg_status otr_review_single(otreg_solver *solver, otr_search *search);
otreg_status otr_review_jump(otreg_solver *solver, otr_search *search);

/* Takes one step, unless it finds none to accept. */
otreg_status otr_search_along(otreg_solver *solver, const otr_path *path, otr_search *search);

/* Teaches the model how the gradient has changed from the current iterate to the trial. */
otreg_status otr_learn_from_trial(otreg_solver *solver, const otr_search *search);

#endif
