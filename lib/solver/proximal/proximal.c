/* The path of the proximal points, and how tau follows the success of each trial. */
#include "solver/proximal/proximal.h"

#include "solver/proximal/learn.h"
#include "solver/proximal/subproblem.h"

#include <math.h>

/* The diagrams of a model problem that was easy, and of one that was hard. */
enum { EASY = 2, HARD = 7 };
/* The factors of tau after a success: the easier the step, the larger. */
static const double cautious = 1.5, steady = 2, quick = 3, quickest = 100, at_rounding = 10;
/* After a failure that has taught the model, after any other, and for each one before it. */
static const double shrink_after_update = 0.5, shrink_without_update = 0.25,
                    shrink_per_failure = 0.7;

static otreg_status begin(otreg_solver *solver, otr_search *search)
{
    search->length = solver->state.tau;
    return otr_subproblem_reserve(solver);
}

static otreg_status propose(otreg_solver *solver, otr_search *search, bool *found)
{
    OTR_TRY(otr_learn_from_products(solver, search->length));
    return otr_subproblem_solve(solver, search, found);
}

/* A run of easy successes speeds up, so that a tiny alpha costs few steps. */
static double growth_after_success(const otreg_solver *solver, const otr_search *search)
{
    bool well_predicted = search->change.value <= search->expected / 2 ||
                          -search->expected <= search->change.rounding;
    if (search->noise > 0) {
        return at_rounding; /* only the empty cells are left to settle */
    }
    if (search->n_diagrams >= HARD) {
        return 1;
    }
    if (!well_predicted || search->n_trials > 0) {
        return cautious;
    }
    return search->n_diagrams > EASY ? steady
                                     : fmin(fmax(quick, cautious * solver->state.growth), quickest);
}

/* A trial that has taught the model why it failed calls for little more damping. A run of failures
 * speeds up too. */
static double growth_after_failure(const otreg_solver *solver, const otr_search *search)
{
    bool model_was_updated = search->outcome == OTR_TOO_HIGH && solver->model.basis.k > 0;
    return pow(shrink_per_failure, search->n_trials) *
           (model_was_updated ? shrink_after_update : shrink_without_update);
}

static otreg_status review(otreg_solver *solver, otr_search *search)
{
    otr_solve_state *state = &solver->state;
    search->accepted = search->outcome == OTR_DECREASED;
    if (search->outcome >= OTR_TOO_HIGH) {
        OTR_TRY(otr_learn_from_trial(solver, search));
    }
    state->growth = search->accepted ? growth_after_success(solver, search)
                                     : growth_after_failure(solver, search);
    state->tau = fmin(search->length * state->growth, 1);
    if (!search->accepted) {
        bool cannot_go_on = solver->approximation.is_active && solver->approximation.has_failed;
        search->length = cannot_go_on ? 0 : state->tau;
    }
    return OTREG_OK;
}

const otr_path otr_proximal_path = {begin, propose, review};
