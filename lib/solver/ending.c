#include "solver/ending.h"

#include <math.h>

/* r settles well above the noise, since the model passes on that of its secants. */
static const double noise_amplification = 30;
/* A right gradient's error in the check is far below this. */
static const double wrong_gradient = 1e-3;
/* Two sites are looked for within these distances in turn, relative to the domain's size. */
static const double close_distances[] = {1e-13, 1e-10, 1e-7};
/* A constant in the weights that is this many times their spread costs three digits. */
static const double large_constant = 1e3;

static bool is_explained_by_noise(const otreg_solver *solver)
{
    return solver->state.noise > 0 &&
           noise_amplification * solver->state.noise >= solver->current.error;
}

otreg_status otr_find_noise(otreg_solver *solver, bool *explains)
{
    double noise = 0;
    if (!is_explained_by_noise(solver)) {
        OTR_TRY(otr_solver_probe_noise(solver, &noise));
    }
    solver->state.noise = fmax(solver->state.noise, noise);
    *explains = is_explained_by_noise(solver);
    return OTREG_OK;
}

/* Gives OTREG_STALLED if two of this rank's sites are within the distance. */
static otreg_status report_close_pair(otreg_solver *solver, const double *sites, double distance,
                                      int32_t *group)
{
    int32_t n_groups = 0;
    OTR_TRY(otreg_group_sites(otr_transport_prior(solver->transport)->dimension, solver->n, sites,
                              distance, &n_groups, group, NULL));
    for (int32_t i = 0; i < solver->n; i++) {
        if (group[i] != i) { /* up to here each site is the first of its group */
            return OTR_FAIL(OTREG_STALLED,
                            "sites %lld and %lld are within %.1g of each other, and the rounding "
                            "of their weights keeps them from sharing mass finely enough; merge "
                            "them with otreg_group_sites()",
                            (long long)(solver->space->first + group[i]),
                            (long long)(solver->space->first + i), distance);
        }
    }
    return OTREG_OK;
}

static otreg_status diagnose_close_sites(otreg_solver *solver)
{
    double *sites = OTR_ALLOCATE(double, OTR_MAX_DIMENSION *(size_t)solver->n);
    int32_t *group = OTR_ALLOCATE(int32_t, solver->n);
    otreg_status status = sites && group ? OTREG_OK : OTR_NO_MEMORY("the cause of a stall");
    if (status == OTREG_OK) {
        otr_transport_get_sites(solver->transport, sites);
    }
    for (size_t k = 0;
         k < sizeof close_distances / sizeof(double) && status == OTREG_OK && solver->n > 0; k++) {
        status = report_close_pair(solver, sites, close_distances[k] * sqrt(solver->size_squared),
                                   group);
    }
    free(sites);
    free(group);
    return otr_space_agree(solver->space, status);
}

/* Gives OTREG_STALLED if the caller's g is at fault. */
static otreg_status diagnose_objective(otreg_solver *solver)
{
    bool is_noisy = false;
    OTR_TRY(otr_find_noise(solver, &is_noisy));
    if (is_noisy) {
        return OTR_FAIL(OTREG_STALLED,
                        "noise in g moves r by %.2g or more; evaluate g more accurately, or raise "
                        "otreg_solver_set_tolerance() to %.1g",
                        solver->state.noise, 2 * fmax(solver->current.error, solver->state.noise));
    }
    double error = 0;
    OTR_TRY(otr_solver_probe_gradient(solver, &error));
    if (error > wrong_gradient) {
        return OTR_FAIL(OTREG_STALLED,
                        "the gradient is wrong: differences of g contradict it by %.2g of itself; "
                        "see otreg_solver_check_derivatives()",
                        error);
    }
    return OTREG_OK;
}

/* Gives OTREG_STALLED if the weights spend their digits on a constant, which moves no mass. */
static otreg_status diagnose_constant(const otreg_solver *solver)
{
    const otr_iterate *current = &solver->current;
    double spread = solver->size_squared;
    for (int32_t i = 0; i < solver->n; i++) {
        spread = fmax(spread, current->u[i] > 0 ? fabs(current->psi[i] - current->mean_psi) : 0);
    }
    if (fabs(current->mean_psi) > large_constant * otr_space_max(solver->space, spread)) {
        return OTR_FAIL(OTREG_STALLED,
                        "the weights share a constant of %.3g, whose rounding allows no more; add "
                        "%.6g times the sum of the masses to g, which leaves the minimiser alone",
                        current->mean_psi, current->alpha * current->mean_psi / 2);
    }
    return OTREG_OK;
}

/* Gives OTREG_STALLED, with the cause and its remedy as the message. */
static otreg_status find_cause(otreg_solver *solver, const otr_search *search)
{
    if (search->n_declined > 0) {
        return OTR_FAIL(OTREG_STALLED,
                        "the objective asked for a shorter step, or gave a NaN or an infinity, "
                        "until no shorter step existed; see otreg_solver_check_derivatives()");
    }
    OTR_TRY(diagnose_objective(solver));
    if (search->is_constant) {
        return OTR_FAIL(OTREG_STALLED,
                        "the constant step is too long; see otreg_solver_set_step_size()");
    }
    OTR_TRY(diagnose_close_sites(solver));
    OTR_TRY(diagnose_constant(solver));
    if (otr_solver_method(solver) == OTREG_METHOD_FIXED_POINT) {
        return OTR_FAIL(OTREG_STALLED, "the fixed-point iteration is too slow for this alpha, or "
                                       "rounding allows no more; see otreg_solver_set_method()");
    }
    return OTR_FAIL(
        OTREG_STALLED,
        "g has passed its checks, so most likely rounding allows no more; raise "
        "otreg_solver_set_tolerance(), or use otreg_solver_set_relative_gap_tolerance()");
}

/* Puts where the solve stands before the cause, which is the present message. */
static otreg_status end(otreg_solver *solver, otreg_status status, double gap)
{
    const otr_iterate *current = &solver->current;
    otr_set_message(": %s", otreg_last_error());
    if (!otr_solver_is_feasible(solver)) {
        otr_set_message(", with a bound broken by %.3g%s", current->violation, otreg_last_error());
    } else if (isfinite(gap / current->objective)) {
        otr_set_message(" and a relative gap of %.2g%s", gap / fabs(current->objective),
                        otreg_last_error());
    }
    return OTR_FAIL(status, "%s after step %d, at the residual max |r| = %.3g (tolerance %.3g)%s",
                    status == OTREG_STALLED ? "stalled" : "not converged",
                    solver->record.iterations, current->error, solver->options.tolerance,
                    otreg_last_error());
}

static otreg_status find_gap(otreg_solver *solver, double *gap)
{
    return solver->options.curvature == OTREG_CURVATURE_ANY ? OTREG_OK
                                                            : otr_solver_gap(solver, gap);
}

otreg_status otr_end_stalled(otreg_solver *solver, const otr_search *search)
{
    solver->state.in_progress = false;
    double gap = INFINITY;
    OTR_TRY(find_gap(solver, &gap));
    otreg_status status = find_cause(solver, search);
    return status == OTREG_STALLED ? end(solver, status, gap) : status;
}

/* A caller who takes single steps is spared the gap's diagram. */
otreg_status otr_end_at_limit(otreg_solver *solver)
{
    double gap = INFINITY;
    if (solver->record.iterations > 1) {
        OTR_TRY(find_gap(solver, &gap));
    }
    otr_set_message(
        "that is the limit of iterations; solve again, or see otreg_solver_set_max_iterations()");
    return end(solver, OTREG_MAX_ITERATIONS, gap);
}
