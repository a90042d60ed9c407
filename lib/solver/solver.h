/* The solver's handle, and what its parts ask of one another. */
#ifndef OTR_SOLVER_SOLVER_H
#define OTR_SOLVER_SOLVER_H

#include "solver/objective/hessian.h"
#include "solver/objective/iterate.h"
#include "solver/proximal/dual.h"
#include "solver/proximal/entry.h"

typedef struct otr_options {
    double alpha;
    otreg_method method;
    otreg_curvature curvature;
    double step_size;
    double tolerance, gap_tolerance;
    int32_t max_iterations;
} otr_options;

/* What a solve hands on to the next, if that goes on with the same problem from the same place. */
typedef struct otr_solve_state {
    bool in_progress;
    bool is_new_start;     /* its start is no earlier solve's result */
    double length_along_r; /* of the last step of that kind */
    double tau;            /* AUTO's, for its next step; 0 before the first */
    double growth;         /* the factor by which the proximal method last changed it */
    bool is_coupled;       /* the products have shown no diagonal */
    int64_t n_unsolved, unsolved_at_restart; /* model problems */
    int64_t steps, step_of_progress;
    double best_objective, best_r_norm;
} otr_solve_state;

/* Of the methods that search along a line. */
typedef struct otr_line_state {
    double *direction, *rhs;
} otr_line_state;

/* Of the last solve. */
typedef struct otr_record {
    bool running;
    int32_t iterations;
    otr_tally tally;
    int64_t diagrams; /* while it runs, the transport's count at its start */
    double seconds;   /* likewise */
} otr_record;

struct otreg_solver {
    otreg_transport *transport;
    const otr_site_space *space;
    int32_t n; /* of this rank */
    double total_mass, mean_mass;
    double size_squared; /* of the domain: the unit of xi and r; 1 for [-1, 1]^d */

    otr_options options;
    otr_callbacks callbacks;
    otr_hessian hessian;
    otr_mass_bounds *bounds; /* NULL for none */

    bool busy;       /* in a call that may call back */
    bool evaluated;  /* `current` holds an iterate, */
    bool new_bounds; /* which does not know of the bounds */
    bool displaced;  /* the transport has left it for a trial */
    bool g_changed, keep_model;
    otr_iterate current, trial;
    double *scratch; /* holds nothing from one function to the next */

    otr_line_state line;

    otr_model model;
    otr_dual dual; /* this and the next are allocated when first needed */
    otr_entries entries;
    otr_solve_state state;
    otr_record record;
};

/* Refuses NULL, and a call from one of the solver's own callbacks. */
static inline otreg_status otr_solver_check_idle(const otreg_solver *solver)
{
    OTR_REQUIRE(solver);
    return solver->busy ? OTR_REFUSE("the solver is running: it cannot be changed or run again "
                                     "from within its own callback")
                        : OTREG_OK;
}

/* Runs `work` with the solver and its transport claimed, and then puts the iterate back. */
otreg_status otr_solver_run(otreg_solver *solver,
                            otreg_status (*work)(otreg_solver *solver, void *context),
                            void *context);

/* Moves the transport to trial.psi and reads its cells, unless the weights are out of range. */
otreg_status otr_solver_move_trial(otreg_solver *solver, bool *moved);
otreg_status otr_solver_evaluate_trial(otreg_solver *solver, bool *done);
/* Makes the evaluated trial, whose weights the transport holds, the current iterate. */
otreg_status otr_solver_accept_trial(otreg_solver *solver);
/* Has a matrix form's values, or the base for differences, ready for the current iterate. */
otreg_status otr_solver_load_hessian(otreg_solver *solver);
/* Moves the transport back to the current iterate, which costs no diagram until one is read. */
void otr_solver_put_back(otreg_solver *solver);
/* Reads the transport's weights into the trial, and tells whether they are the current ones. */
bool otr_solver_read_weights(otreg_solver *solver);
/* Makes the transport's weights the current iterate, and notices what has changed since. */
otreg_status otr_solver_refresh(otreg_solver *solver);

/* A bound on J - J* at the current iterate, for a convex g. */
otreg_status otr_solver_gap(otreg_solver *solver, double *gap);

#endif
