/* The solver's getters. */
#include "solver/solver.h"

#include "base/fenv.h"
#include "transport/transport.h"

static otreg_status check_evaluated(const otreg_solver *solver)
{
    OTR_REQUIRE(solver);
    if (!solver->evaluated) {
        return OTR_REFUSE("the solver has no iterate yet: solve, step or evaluate first");
    }
    return OTREG_OK;
}

otreg_status otreg_solver_get_iterations(const otreg_solver *solver, int32_t *n)
{
    OTR_REQUIRE(solver);
    OTR_REQUIRE(n);
    *n = solver->record.iterations;
    return OTREG_OK;
}

otreg_status otreg_solver_get_objective(const otreg_solver *solver, double *objective)
{
    OTR_REQUIRE(objective);
    OTR_TRY(check_evaluated(solver));
    *objective = solver->current.objective;
    return OTREG_OK;
}

otreg_status otreg_solver_get_residual_norm(const otreg_solver *solver, double *norm)
{
    OTR_REQUIRE(norm);
    OTR_TRY(check_evaluated(solver));
    *norm = solver->current.error;
    return OTREG_OK;
}

otreg_status otreg_solver_get_multipliers(const otreg_solver *solver, double *multipliers)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(solver);
    OTR_TRY(otr_space_check_array(solver->space, "multipliers", multipliers));
    OTR_TRY(check_evaluated(solver));
    if (solver->new_terms) {
        return OTR_REFUSE("the penalty or the bounds have changed since the last solve");
    }
    for (int32_t i = 0; i < solver->n; i++) {
        multipliers[i] = otr_iterate_multiplier(&solver->current, &solver->terms, i);
    }
    return OTREG_OK;
}

static otr_tally tally_of(const otreg_solver *solver)
{
    return solver->record.running ? solver->callbacks.tally : solver->record.tally;
}

otreg_status otreg_solver_get_count(const otreg_solver *solver, otreg_count what, int64_t *count)
{
    OTR_REQUIRE(solver);
    OTR_REQUIRE(count);
    const otr_record *record = &solver->record;
    switch (what) {
    case OTREG_COUNT_OBJECTIVE:
        *count = tally_of(solver).objective_calls;
        return OTREG_OK;
    case OTREG_COUNT_HESSIAN:
        *count = tally_of(solver).hessian_calls;
        return OTREG_OK;
    case OTREG_COUNT_DIAGRAMS:
        *count = record->running ? otr_transport_diagrams(solver->transport) - record->diagrams
                                 : record->diagrams;
        return OTREG_OK;
    case OTREG_COUNT_DIRECTIONS:
        *count = solver->model.basis.k;
        return OTREG_OK;
    }
    return OTR_REFUSE("what is %d, which is no otreg_count", (int)what);
}

otreg_status otreg_solver_get_times(const otreg_solver *solver, double *in_library,
                                    double *in_callbacks)
{
    OTR_DEFAULT_FENV;
    OTR_REQUIRE(solver);
    const otr_record *record = &solver->record;
    double total = record->running ? otr_seconds() - record->seconds : record->seconds;
    if (in_library) {
        *in_library = total - tally_of(solver).seconds;
    }
    if (in_callbacks) {
        *in_callbacks = tally_of(solver).seconds;
    }
    return OTREG_OK;
}

otreg_status otreg_solver_get_callback_code(const otreg_solver *solver, int *code)
{
    OTR_REQUIRE(solver);
    OTR_REQUIRE(code);
    *code = solver->callbacks.code;
    return OTREG_OK;
}
