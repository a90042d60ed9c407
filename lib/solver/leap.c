#include "solver/leap.h"

#include "base/error.h"
#include "base/memory.h"
#include "dim2/predicates/point.h"
#include "linalg/vector.h"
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
        solver->course.tau = 0;
    }
    return OTREG_OK;
}

static otreg_status begin_voronoi(otreg_solver *solver, otr_search *search)
{
    otr_vector_zero(solver->n, solver->trial.psi);
    search->length = 1;
    return OTREG_OK;
}

otreg_status otr_leap_to_voronoi(otreg_solver *solver, otr_search *search)
{
    static const otr_path path = {begin_voronoi, propose, review};
    return otr_search_along(solver, &path, search);
}

/* Each site asks for rest + give * price, held within its limits. */
typedef struct market {
    const otreg_solver *solver;
    const double *diagonal; /* positive, or NULL */
} market;

static double give(market m, int32_t i)
{
    return m.diagonal ? 1 / m.diagonal[i] : 1;
}

static double rest(market m, int32_t i)
{
    const otr_iterate *current = &m.solver->current;
    return current->u[i] - (m.diagonal ? current->gradient[i] / m.diagonal[i] : 0);
}

static double demand_at(market m, double price, double *masses)
{
    const otreg_solver *solver = m.solver;
    double sum = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        double mass =
            fmax(rest(m, i) + give(m, i) * price, least_mass * solver->total_mass / solver->n);
        if (solver->bounds) {
            mass = otr_zone_clamp((otr_zone){solver->bounds->lower[i], solver->bounds->upper[i]},
                                  mass);
        }
        masses[i] = mass;
        sum += mass;
    }
    return sum;
}

/* The masses at the one price that hands out the prior's. */
static void clear_market(market m, double *masses)
{
    double total = m.solver->total_mass;
    double low = INFINITY;
    double high = -INFINITY;
    /* With fmin() and fmax(), this loop crashes the vectoriser of gcc 12 for aarch64. */
    for (int32_t i = 0; i < m.solver->n; i++) {
        low = otr_min(-rest(m, i) / give(m, i), low);
        high = otr_max((total - rest(m, i)) / give(m, i), high);
    }
    for (int count = 0; count < N_BISECTIONS; count++) {
        double price = (low + high) / 2;
        *(demand_at(m, price, masses) < total ? &low : &high) = price;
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
    double *sites = OTR_ALLOCATE(double, 2 * (size_t)solver->n);
    if (!sites) {
        return OTR_NO_MEMORY("a match");
    }
    otr_transport_get_sites(solver->transport, sites);
    otreg_transport *copy = NULL;
    otreg_status status =
        otreg_transport_create(otr_transport_prior(solver->transport), solver->n, sites, &copy);
    free(sites);
    if (status == OTREG_OK) {
        otreg_transport_set_threads(copy, otr_transport_space(solver->transport)->threads);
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
    clear_market((market){solver, positive_diagonal(solver)}, solver->direction);
    otreg_status status = match(solver, solver->direction, solver->trial.psi);
    search->length = status == OTREG_OK;
    return status == OTREG_ERROR_MEMORY ? status : OTREG_OK;
}

otreg_status otr_leap_by_match(otreg_solver *solver, otr_search *search)
{
    static const otr_path path = {begin_match, propose, review};
    return otr_search_along(solver, &path, search);
}
