#include "solver/start.h"

#include <math.h>

/* Steps that must move more of the mass than this to meet the bounds lose small cells, and jam. */
static const double most_broken = 0.01;
/* A match need only leave no cell empty, so it may miss the least target by this part. */
static const double match_tolerance = 0.5;
/* The least target, relative to the mean mass. */
static const double least_target = 1e-4;
/* That takes a few steps, unless the prior is too uneven for it to be worth the wait. */
enum { MAX_MATCH_STEPS = 30 };
/* The part of the box that the scaled sites fill, so that none lies on its boundary. */
static const double filling = 0.99;

double otr_count_cells(const otreg_solver *solver, const otr_iterate *iterate)
{
    double least = otr_least_resolution(solver->space, &solver->terms) / 4;
    double count = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        count += iterate->u[i] > least;
    }
    return otr_space_sum(solver->space, count);
}

double otr_broken_part(const otreg_solver *solver, const otr_iterate *iterate)
{
    double sum = 0;
    for (int32_t i = 0; i < solver->n; i++) {
        sum += otr_bound_violation(&solver->terms.bounds, i, iterate->u[i]);
    }
    return otr_space_sum(solver->space, sum) / solver->total_mass;
}

bool otr_is_interior_start(const otreg_solver *solver, const otr_iterate *iterate)
{
    return otr_count_cells(solver, iterate) == (double)solver->space->n_global &&
           otr_broken_part(solver, iterate) <= most_broken;
}

/* From psi = 0. The cell of a site a then holds the point centre + scale (a - middle), axis by
 * axis. */
static void scale_into_box(const otreg_solver *solver, const double *sites, double *psi)
{
    const otreg_prior *prior = otr_transport_prior(solver->transport);
    for (int axis = 0; axis < prior->dimension; axis++) {
        double low = INFINITY, high = -INFINITY;
        for (int32_t i = 0; i < solver->n; i++) {
            low = otr_min(low, otr_coords_at(prior->dimension, sites, i).x[axis]);
            high = otr_max(high, otr_coords_at(prior->dimension, sites, i).x[axis]);
        }
        low = otr_space_min(solver->space, low);
        high = otr_space_max(solver->space, high);
        double width = prior->box.high.x[axis] - prior->box.low.x[axis];
        double scale = high > low ? filling * width / (high - low) : 0;
        for (int32_t i = 0; i < solver->n; i++) {
            double a = otr_coords_at(prior->dimension, sites, i).x[axis];
            psi[i] += pow(a - prior->centre.x[axis], 2) - scale * pow(a - (low + high) / 2, 2);
        }
    }
}

static int limit_steps(int32_t step, double error, void *has_cancelled)
{
    (void)error;
    return *(bool *)has_cancelled = step >= MAX_MATCH_STEPS;
}

/* On a transport of its own: the solver's is locked, and its monitor is the caller's. A match that
 * does not converge may still serve. */
static otreg_status match_within_bounds(const otreg_solver *solver, const double *sites,
                                        double *psi)
{
    otreg_transport *copy = NULL;
    OTR_TRY(otr_transport_create_like(solver->transport, solver->n, sites, &copy));
    double *targets = psi;
    double least = otr_find_inner_masses(&solver->terms.bounds, solver->space, solver->total_mass,
                                         least_target * solver->mean_mass, targets);
    bool is_at_limit = false;
    otreg_transport_set_match_monitor(copy, limit_steps, &is_at_limit);
    otreg_status status =
        otreg_transport_match(copy, targets, match_tolerance * least / solver->mean_mass);
    otreg_transport_get_weights(copy, psi);
    otreg_transport_destroy(copy);
    return status == OTREG_ERROR_MEMORY || (status == OTREG_CANCELLED && !is_at_limit) ? status
                                                                                       : OTREG_OK;
}

typedef enum start_kind { VORONOI, SCALED, MATCHED } start_kind;

static otreg_status set_weights(otreg_solver *solver, start_kind kind)
{
    double *psi = solver->trial.psi;
    double *sites = OTR_ALLOCATE(double, OTR_MAX_DIMENSION *(size_t)solver->n);
    otreg_status status =
        otr_space_agree(solver->space, sites ? OTREG_OK : OTR_NO_MEMORY("a start"));
    if (status == OTREG_OK) {
        otr_transport_get_sites(solver->transport, sites);
        otr_vector_zero(solver->n, psi);
        if (kind == SCALED) {
            scale_into_box(solver, sites, psi);
        } else if (kind == MATCHED) {
            status = match_within_bounds(solver, sites, psi);
        }
    }
    free(sites);
    return status;
}

static otreg_status try_start(otreg_solver *solver, start_kind kind, double n_cells, bool *found)
{
    OTR_TRY(set_weights(solver, kind));
    OTR_TRY(otr_solver_move_trial(solver, found));
    *found = *found && otr_count_cells(solver, &solver->trial) >= n_cells;
    return OTREG_OK;
}

otreg_status otr_find_nonempty_start(otreg_solver *solver, double n_cells, bool *found)
{
    OTR_TRY(try_start(solver, VORONOI, n_cells, found));
    return *found ? OTREG_OK : try_start(solver, SCALED, n_cells, found);
}

otreg_status otr_find_interior_start(otreg_solver *solver, bool *found)
{
    *found = false;
    for (start_kind kind = VORONOI; kind <= MATCHED && !*found; kind++) {
        OTR_TRY(try_start(solver, kind, (double)solver->space->n_global, found));
        *found = *found && (kind == MATCHED || otr_is_interior_start(solver, &solver->trial));
    }
    return OTREG_OK;
}

otreg_status otr_replace_start(otreg_solver *solver, bool *done)
{
    if (otr_count_cells(solver, &solver->trial) == (double)solver->space->n_global) {
        return OTREG_OK;
    }
    otr_vector_copy(solver->n, solver->trial.psi, solver->current.psi); /* to be restored */
    OTR_TRY(otr_find_interior_start(solver, done));
    return *done ? otr_solver_evaluate_trial(solver, done) : OTREG_OK;
}
