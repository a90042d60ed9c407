/* The solver's handle, and the functions on it that its parts share. Those on iterates are in
 * evaluate.c, the probes in check.c and finite_differences.c, and the gap in gap.c. The symbols are
 * those of docs/mathematics.md, and objective/iterate.h ties them to names. */
#ifndef OTR_SOLVER_SOLVER_H
#define OTR_SOLVER_SOLVER_H

#include "solver/model/model.h"
#include "solver/objective/approximation.h"

typedef struct otr_options {
    otreg_method method;
    otreg_curvature curvature;
    double step_size;
    double tolerance, gap_tolerance, relative_gap_tolerance;
    int32_t max_iterations;
} otr_options;

/* What a solve hands on to the next, if that goes on with the same problem from the same place. */
typedef struct otr_solve_state {
    bool in_progress;
    bool is_new_start;     /* its start is no earlier solve's result */
    double length_along_r; /* of the last step of that kind */
    double tau;            /* AUTO's, for its next step; 0 before the first */
    double growth;         /* the factor by which the proximal method last changed it */
    int32_t n_infeasible;  /* steps in a row that have ignored a broken bound */
    double last_move;      /* the largest change of a mass in the last step */
    bool surrogate_started, dual_lbfgs_started,
        is_interior; /* these methods have started, and their states are valid */
    int64_t steps, step_of_progress, step_of_halving;
    double best_objective, best_error, halved_error;
    double noise;     /* in r: the most that has been measured */
    bool seems_noisy; /* since the last halving */
} otr_solve_state;

/* The counts and times of the last solve. */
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
    otr_approximation approximation;
    otr_terms terms;

    bool busy;             /* in a call that may call back */
    bool evaluated;        /* `current` holds an iterate, */
    bool new_terms;        /* which does not know of the bounds or the penalty */
    int64_t site_revision; /* the transport's, at that iterate */
    bool displaced;        /* the transport has left it for a trial */
    bool g_changed, keep_model;
    otr_iterate current, trial;
    double *scratch[3]; /* hold nothing from one function to the next */

    otr_model model;
    /* Each method's own state, from when it is first needed. */
    double *direction; /* of the searches along a line */
    struct otr_subproblem *subproblem;
    struct otr_dual_lbfgs *dual_lbfgs;
    struct otr_interior *interior;

    otr_solve_state state;
    otr_record record;
};

/* Allocates a method's zeroed state unless it is there, or returns from the calling function. */
#define OTR_RESERVE_STATE(solver, member)                                                          \
    do {                                                                                           \
        if (!(solver)->member) {                                                                   \
            (solver)->member = otr_allocate_zeroed(1, sizeof *(solver)->member);                   \
        }                                                                                          \
        OTR_TRY(otr_space_agree((solver)->space, (solver)->member                                  \
                                                     ? OTREG_OK                                    \
                                                     : OTR_NO_MEMORY("a method of the solver")));  \
    } while (0)

/* Refuses NULL, and a call from one of the solver's own callbacks. */
static inline otreg_status otr_solver_check_idle(const otreg_solver *solver)
{
    OTR_REQUIRE(solver);
    return solver->busy ? OTR_REFUSE("the solver is running: it cannot be changed or run again "
                                     "from within its own callback")
                        : OTREG_OK;
}

/* Runs `work` with the solver and its transport claimed, then restores the current weights. */
otreg_status otr_solver_run(otreg_solver *solver,
                            otreg_status (*work)(otreg_solver *solver, void *context),
                            void *context);

/* Moves the transport to trial.psi and reads its cells, unless the weights are out of range. */
otreg_status otr_solver_move_trial(otreg_solver *solver, bool *moved);
otreg_status otr_solver_evaluate_trial(otreg_solver *solver, bool *done);
/* Makes the evaluated trial, whose weights the transport holds, the current iterate. */
otreg_status otr_solver_accept_trial(otreg_solver *solver);
/* Makes the current control the caller's latest, at which alone its Hessian may be asked for. */
otreg_status otr_solver_recall_control(otreg_solver *solver);
/* Has the Hessian ready for the current iterate, unless the caller declines. */
otreg_status otr_solver_load_hessian(otreg_solver *solver);
/* Moves the transport back to the current iterate, which costs no diagram until one is read. */
void otr_solver_restore_weights(otreg_solver *solver);
/* Reads the transport's weights into the trial, and tells whether they are the current ones. */
bool otr_solver_read_weights(otreg_solver *solver);
/* Makes the transport's weights the current iterate, and notices what has changed since. If g
 * declines them, it `may_move` to cells that all have mass. */
otreg_status otr_solver_refresh(otreg_solver *solver, bool may_move);

/* The greatest otreg_method. */
int otr_last_method(void);

/* Drops the model, and the state of every method. */
void otr_solver_forget(otreg_solver *solver);

/* Whether J has a term that is known to act on each mass alone. */
static inline bool otr_solver_is_separable(const otreg_solver *solver)
{
    return solver->terms.penalty.volumes ||
           otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_DIAGONAL;
}

/* The paper's methods know neither bounds nor penalties. */
static inline otreg_method otr_solver_method(const otreg_solver *solver)
{
    bool has_terms = solver->terms.bounds.lower || solver->terms.penalty.volumes;
    return has_terms ? OTREG_METHOD_AUTO : solver->options.method;
}

static inline bool otr_solver_is_feasible(const otreg_solver *solver)
{
    return solver->current.violation <= solver->terms.bounds.tolerance;
}

/* The relative error of the gradient near the current control; 0 if it cannot be told. */
otreg_status otr_solver_probe_gradient(otreg_solver *solver, double *error);
/* By how much the gradient's noise there moves r; 0 if only by rounding, or it cannot be told. */
otreg_status otr_solver_probe_noise(otreg_solver *solver, double *noise);

/* A bound on J - J* at the current iterate, for a convex g. */
otreg_status otr_solver_gap(otreg_solver *solver, double *gap);

#endif
