/* The solver's life, and the guard around every call that calls back. */
#include "solver/solver.h"

#include "base/fenv.h"
#include "solver/interior/interior.h"
#include "solver/proximal/dual_lbfgs.h"
#include "solver/proximal/subproblem.h"

/* The paper's tolerance on [-1, 1]^2, where `size_squared` is 1. */
static const double default_tolerance = 1e-6;
enum { DEFAULT_MAX_ITERATIONS = 10000 };

void otr_solver_forget(otreg_solver *solver)
{
    otr_model_forget(&solver->model);
    otr_approximation_release(&solver->approximation);
    otr_subproblem_destroy(solver->subproblem);
    otr_dual_lbfgs_destroy(solver->dual_lbfgs);
    otr_interior_destroy(solver->interior);
    solver->subproblem = NULL;
    solver->dual_lbfgs = NULL;
    solver->interior = NULL;
    solver->state.in_progress = false;
}

static void release(otreg_solver *solver)
{
    otr_solver_forget(solver);
    otr_iterate_release(&solver->current);
    otr_iterate_release(&solver->trial);
    otr_hessian_release(&solver->hessian);
    otreg_transport_destroy(solver->transport);

    free(solver->scratch[0]);
    free(solver->terms.bounds.lower);
    free(solver->terms.penalty.volumes);
    free(solver);
}

static otreg_status init(otreg_solver *solver, otreg_transport *transport, double alpha)
{
    const otreg_prior *prior = otr_transport_prior(transport);
    const otr_site_space *space = otr_transport_space(transport);
    size_t n = (size_t)space->n;
    solver->transport = otr_transport_retain(transport);
    solver->space = solver->callbacks.space = solver->model.basis.space = space;
    solver->n = space->n;
    solver->total_mass = prior->mass;
    solver->mean_mass = solver->terms.mean_mass = prior->mass / (double)space->n_global;
    solver->size_squared = otr_coords_dot(prior->extent, prior->extent) / (4 * prior->dimension);
    solver->options = (otr_options){.tolerance = default_tolerance * solver->size_squared,
                                    .max_iterations = DEFAULT_MAX_ITERATIONS};
    solver->hessian =
        (otr_hessian){.callbacks = &solver->callbacks,
                      .mean_mass = solver->mean_mass,
                      .n_values = {[OTR_HESSIAN_DIAGONAL] = n, [OTR_HESSIAN_DENSE] = n * n}};
    solver->approximation = (otr_approximation){.hessian = &solver->hessian,
                                                .secants = {{.space = space}, {.space = space}}};
    OTR_TRY(otreg_solver_set_alpha(solver, alpha));
    OTR_TRY(otreg_solver_set_model_memory(solver, 0));

    OTR_TRY(otr_iterate_init(&solver->current, space));
    OTR_TRY(otr_iterate_init(&solver->trial, space));
    return otr_allocate_vectors(space, "the solver", 5,
                                (double **[]){&solver->scratch[0], &solver->scratch[1],
                                              &solver->scratch[2], &solver->direction,
                                              &solver->terms.resolution});
}

otreg_status otreg_solver_create(otreg_transport *transport, double alpha,
                                 otreg_objective_fn objective, void *user, otreg_solver **solver)
{
    OTR_DEFAULT_FENV;
    if (solver) {
        *solver = NULL;
    }
    OTR_REQUIRE(transport);
    const otr_site_space *space = otr_transport_space(transport);
    OTR_TRY(otr_space_check_pointer(space, "solver", solver));
    OTR_TRY(otr_space_check_pointer(space, "objective", objective));
    otreg_solver *made = OTR_ALLOCATE_ZEROED(otreg_solver, 1);
    otreg_status status = otr_space_agree(space, made ? OTREG_OK : OTR_NO_MEMORY("the solver"));
    if (status != OTREG_OK) {
        free(made);
        return status;
    }
    made->callbacks.objective = objective;
    made->callbacks.user = user;
    status = init(made, transport, alpha);
    if (status == OTREG_OK) {
        *solver = made;
    } else {
        release(made);
    }
    return status;
}

void otreg_solver_destroy(otreg_solver *solver)
{
    if (solver && solver->busy) {
        solver->callbacks.destroyed = true;
    } else if (solver) {
        release(solver);
    }
}

otreg_status otr_solver_run(otreg_solver *solver,
                            otreg_status (*work)(otreg_solver *solver, void *context),
                            void *context)
{
    OTR_DEFAULT_FENV;
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(otr_transport_lock(solver->transport));
    solver->busy = true;
    solver->callbacks.code = 0;
    solver->callbacks.latest = NULL;
    solver->hessian.loaded = false;

    otreg_status status = work(solver, context);

    otr_solver_restore_weights(solver);
    solver->busy = false;
    otr_transport_unlock(solver->transport);
    if (solver->callbacks.destroyed) {
        release(solver);
    }
    return status;
}
