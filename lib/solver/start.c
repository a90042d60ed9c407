#include "solver/start.h"

#include <math.h>

/* A match need only leave no cell empty. */
static const double match_tolerance = 0.5;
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

/* The cell of a site a then holds the point centre + scale (a - middle), axis by axis. */
static void scale_into_box(const otreg_solver *solver, const double *sites, double *psi)
{
    const otreg_prior *prior = otr_transport_prior(solver->transport);
    otr_vector_zero(solver->n, psi);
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
static otreg_status match_evenly(const otreg_solver *solver, const double *sites, double *psi)
{
    otreg_transport *copy = NULL;
    OTR_TRY(otr_transport_create_like(solver->transport, solver->n, sites, &copy));
    for (int32_t i = 0; i < solver->n; i++) {
        psi[i] = solver->mean_mass;
    }
    bool is_at_limit = false;
    otreg_transport_set_match_monitor(copy, limit_steps, &is_at_limit);
    otreg_status status = otreg_transport_match(copy, psi, match_tolerance);
    otreg_transport_get_weights(copy, psi);
    otreg_transport_destroy(copy);
    return status == OTREG_ERROR_MEMORY || (status == OTREG_CANCELLED && !is_at_limit) ? status
                                                                                       : OTREG_OK;
}

static otreg_status try_weights(otreg_solver *solver, double n_cells, bool *found)
{
    OTR_TRY(otr_solver_move_trial(solver, found));
    *found = *found && otr_count_cells(solver, &solver->trial) >= n_cells;
    return OTREG_OK;
}

static otreg_status try_in_turn(otreg_solver *solver, double *sites, double n_cells, bool *found)
{
    double *psi = solver->trial.psi;
    otr_transport_get_sites(solver->transport, sites);
    otr_vector_zero(solver->n, psi);
    OTR_TRY(try_weights(solver, n_cells, found));
    if (!*found) {
        scale_into_box(solver, sites, psi);
        OTR_TRY(try_weights(solver, n_cells, found));
    }
    if (!*found && n_cells == (double)solver->space->n_global) {
        OTR_TRY(match_evenly(solver, sites, psi));
        OTR_TRY(try_weights(solver, n_cells, found));
    }
    return OTREG_OK;
}

otreg_status otr_find_nonempty_start(otreg_solver *solver, double n_cells, bool *found)
{
    double *sites = OTR_ALLOCATE(double, OTR_MAX_DIMENSION *(size_t)solver->n);
    otreg_status status =
        otr_space_agree(solver->space, sites ? OTREG_OK : OTR_NO_MEMORY("a start"));
    if (status == OTREG_OK) {
        status = try_in_turn(solver, sites, n_cells, found);
    }
    free(sites);
    return status;
}

otreg_status otr_replace_start(otreg_solver *solver, bool *done)
{
    double n = (double)solver->space->n_global;
    if (otr_count_cells(solver, &solver->trial) == n) {
        return OTREG_OK;
    }
    otr_vector_copy(solver->n, solver->trial.psi, solver->current.psi); /* to be restored */
    OTR_TRY(otr_find_nonempty_start(solver, n, done));
    return *done ? otr_solver_evaluate_trial(solver, done) : OTREG_OK;
}
