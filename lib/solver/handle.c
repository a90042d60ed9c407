/* The solver's life, and the guard around every call that calls back. */
#include "solver/solver.h"

#include "base/error.h"
#include "base/memory.h"
#include "transport/transport.h"

static void release(otreg_solver *solver)
{
    otr_dual_release(&solver->dual);
    otr_entries_release(&solver->entries);
    otr_model_forget(&solver->model);
    otr_iterate_release(&solver->current);
    otr_iterate_release(&solver->trial);
    otr_hessian_release(&solver->hessian);
    otreg_transport_destroy(solver->transport);
    free(solver->direction);
    free(solver->bounds);
    free(solver);
}

static otreg_status init(otreg_solver *solver, otreg_transport *transport, double alpha)
{
    const otreg_prior *prior = otr_transport_prior(transport);
    int32_t n = otr_transport_size(transport);
    solver->transport = otr_transport_retain(transport);
    solver->n = solver->host.n = solver->model.basis.n = n;
    solver->total_mass = prior->mass;
    solver->size_squared = otr_coords_dot(prior->extent, prior->extent) / 8;
    solver->options =
        (otr_options){.tolerance = 1e-6 * solver->size_squared, .max_iterations = 10000};
    solver->hessian = (otr_hessian){.host = &solver->host, .total_mass = prior->mass};
    OTR_TRY(otreg_solver_set_alpha(solver, alpha));
    OTR_TRY(otreg_solver_set_model_memory(solver, 0));

    OTR_TRY(otr_iterate_init(&solver->current, n));
    OTR_TRY(otr_iterate_init(&solver->trial, n));
    solver->direction = OTR_ALLOCATE(double, 2 * (size_t)n);
    if (!solver->direction) {
        return OTR_NO_MEMORY("the solver");
    }
    solver->scratch = solver->direction + n;
    return OTREG_OK;
}

otreg_status otreg_solver_create(otreg_transport *transport, double alpha,
                                 otreg_objective_fn objective, void *user, otreg_solver **solver)
{
    OTR_REQUIRE(solver);
    *solver = NULL;
    OTR_REQUIRE(transport);
    OTR_REQUIRE(objective);
    otreg_solver *made = OTR_ALLOCATE_ZEROED(otreg_solver, 1);
    if (!made) {
        return OTR_NO_MEMORY("the solver");
    }
    made->host.objective = objective;
    made->host.user = user;
    otreg_status status = init(made, transport, alpha);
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
        solver->host.dismissed = true;
    } else if (solver) {
        release(solver);
    }
}

otreg_status otr_solver_check_idle(const otreg_solver *solver)
{
    OTR_REQUIRE(solver);
    if (solver->busy) {
        return OTR_REFUSE("the solver is running: it cannot be changed or run again from within "
                          "its own callback");
    }
    return OTREG_OK;
}

otreg_status otr_solver_run(otreg_solver *solver,
                            otreg_status (*work)(otreg_solver *solver, void *context),
                            void *context)
{
    OTR_TRY(otr_solver_check_idle(solver));
    OTR_TRY(otr_transport_lock(solver->transport));
    solver->busy = true;
    solver->host.code = 0;
    solver->host.latest = NULL;
    solver->hessian.loaded = false;
    solver->model.basis.threads = otr_transport_space(solver->transport)->threads;

    otreg_status status = work(solver, context);

    otr_solver_put_back(solver);
    solver->busy = false;
    otr_transport_unlock(solver->transport);
    if (solver->host.dismissed) {
        release(solver);
    }
    return status;
}
