#include "solver/restart.h"

#include "base/scalar.h"
#include "transport/transport.h"

#include <math.h>

/* Both of the mean mass. */
static const double least_mass = 0.05;
static const double match_tolerance = 1e-3;

enum { N_BISECTIONS = 100 };

static otreg_status propose(otreg_solver *solver, otr_search *search, bool *found)
{
    (void)search;
    return otr_solver_move_trial(solver, found);
}

static otreg_status review(otreg_solver *solver, otr_search *search)
{
    search->accepted = search->outcome == OTR_DECREASED;
    search->length = search->accepted;
    if (search->accepted) {
        solver->state.tau = 0;
    }
    return OTREG_OK;
}

static otreg_status begin_voronoi(otreg_solver *solver, otr_search *search)
{
    otr_vector_zero(solver->n, solver->trial.psi);
    search->length = 1;
    return OTREG_OK;
}

/* A continuous quadratic knapsack problem: each mass is base + slope * multiplier, clamped. */
typedef struct knapsack {
    const otreg_solver *solver;
    const double *diagonal; /* positive, or NULL */
} knapsack;

static double slope(knapsack m, int32_t i)
{
    return m.diagonal ? 1 / m.diagonal[i] : 1;
}

static double base(knapsack m, int32_t i)
{
    const otr_iterate *current = &m.solver->current;
    return current->u[i] - (m.diagonal ? current->gradient[i] / m.diagonal[i] : 0);
}

static double demand_at(knapsack m, double multiplier, double *masses)
{
    const otreg_solver *solver = m.solver;
    double sum = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        double mass = fmax(base(m, i) + slope(m, i) * multiplier, least_mass * solver->mean_mass);
        if (solver->bounds) {
            mass = otr_zone_clamp((otr_zone){solver->bounds->lower[i], solver->bounds->upper[i]},
                                  mass);
        }
        masses[i] = mass;
        sum += mass;
    }
    return sum;
}

/* Bisection on the multiplier of the total mass. */
static void solve_knapsack(knapsack m, double *masses)
{
    double total = m.solver->total_mass;
    double low = INFINITY;
    double high = -INFINITY;
    /* With fmin() and fmax(), this loop crashes the vectoriser of gcc 12 for aarch64. */
    for (int32_t i = 0; i < m.solver->n; i++) {
        low = otr_min(-base(m, i) / slope(m, i), low);
        high = otr_max((total - base(m, i)) / slope(m, i), high);
    }
    for (int count = 0; count < N_BISECTIONS; count++) {
        double multiplier = (low + high) / 2;
        *(demand_at(m, multiplier, masses) < total ? &low : &high) = multiplier;
    }
    otr_vector_scale(m.solver->n, total / demand_at(m, high, masses), masses);
}

static const double *positive_diagonal(const otreg_solver *solver)
{
    const otr_hessian *hessian = &solver->hessian;
    bool positive = otr_hessian_form_of(hessian) == OTR_HESSIAN_DIAGONAL && hessian->loaded;
    for (int32_t i = 0; positive && i < solver->n; i++) {
        positive = hessian->values[i] > 0;
    }
    return positive ? hessian->values : NULL;
}

/* On a transport of its own: the solver's is locked, and its monitor is the caller's. */
static otreg_status match(const otreg_solver *solver, const double *masses, double *psi)
{
    double *sites = OTR_ALLOCATE(
        double, (size_t)otr_transport_prior(solver->transport)->dimension *(size_t)solver->n);
    if (!sites) {
        return OTR_NO_MEMORY("a match");
    }
    otr_transport_get_sites(solver->transport, sites);
    otreg_transport *copy = NULL;
    otreg_status status = otr_transport_create_like(solver->transport, solver->n, sites, &copy);
    free(sites);
    if (status == OTREG_OK) {
        status = otreg_transport_match(copy, masses, match_tolerance);
        otreg_transport_get_weights(copy, psi);
    }
    otreg_transport_destroy(copy);
    return status;
}

static otreg_status begin_match(otreg_solver *solver, otr_search *search)
{
    if (otr_hessian_form_of(&solver->hessian) == OTR_HESSIAN_DIAGONAL) {
        OTR_TRY(otr_solver_load_hessian(solver));
    }
    solve_knapsack((knapsack){solver, positive_diagonal(solver)}, solver->scratch);
    otreg_status status = match(solver, solver->scratch, solver->trial.psi);
    search->length = status == OTREG_OK;
    return status == OTREG_ERROR_MEMORY ? status : OTREG_OK;
}

const otr_path otr_restart_from_voronoi = {begin_voronoi, propose, review};
const otr_path otr_restart_by_match = {begin_match, propose, review};
