#include "common/experiment.h"

#include "fem/memory.h"

#include <math.h>
#include <stdlib.h>

void require(otreg_status status)
{
    if (status != OTREG_OK) {
        die("%s: %s", otreg_status_name(status), otreg_last_error());
    }
}

static otreg_transport *create_transport(const problem *pde, const otreg_prior *prior)
{
    otreg_prior *uniform = NULL;
    if (!prior) {
        require(otreg_prior_create_polygon(4, pde->domain, 1, &uniform));
        prior = uniform;
    }
    otreg_transport *transport = NULL;
    require(otreg_transport_create(prior, pde->n_sites, pde->sites, &transport));
    otreg_prior_destroy(uniform); /* the transport keeps it alive */
    return transport;
}

static otreg_solver *create_solver(problem *pde, otreg_transport *transport, const options *chosen)
{
    otreg_solver *solver = NULL;
    require(otreg_solver_create(transport, chosen->alpha, problem_objective, pde, &solver));
    if (chosen->hessian == HESSIAN_PRODUCTS) {
        require(otreg_solver_set_hessian_product(solver, problem_hessian_product));
    }
    if (pde->kind != PROBLEM_NONCONVEX) {
        require(otreg_solver_set_curvature(solver, OTREG_CURVATURE_QUADRATIC));
    }
    require(otreg_solver_set_method(solver, (otreg_method)chosen->method));
    require(otreg_solver_set_step_size(solver, chosen->step_size));
    require(otreg_solver_set_tolerance(solver, chosen->tolerance));
    require(otreg_solver_set_max_iterations(solver, chosen->max_steps));
    return solver;
}

experiment experiment_create(problem_kind kind, const otreg_prior *prior, const options *chosen)
{
    experiment run = {.chosen = *chosen, .pde = problem_create(kind, chosen->level)};
    run.heap_before = heap_in_use();
    run.transport = create_transport(run.pde, prior);
    require(otreg_transport_set_threads(run.transport, chosen->threads));
    run.solver = create_solver(run.pde, run.transport, chosen);
    return run;
}

void experiment_choose_start(const experiment *run, double sign)
{
    double *xi = allocate(run->pde->n_sites, sizeof *xi);
    problem_nonconvex_start(run->pde, sign, run->chosen.alpha, xi);
    require(otreg_transport_set_xi(run->transport, xi));
    free(xi);

    /* Those weights are so extreme that a long first step may land near either solution. Thirty
     * short ones settle which it is. */
    options short_steps = run->chosen;
    short_steps.method = OTREG_METHOD_FIXED_POINT;
    short_steps.step_size = 0.03;
    short_steps.max_steps = 30;
    otreg_solver *solver = create_solver(run->pde, run->transport, &short_steps);
    const otreg_status status = otreg_solver_solve(solver);
    require(status == OTREG_MAX_ITERATIONS ? OTREG_OK : status);
    otreg_solver_destroy(solver);
}

double *experiment_control(const experiment *run)
{
    double *u = allocate(run->pde->n_sites, sizeof *u);
    require(otreg_transport_get_masses(run->transport, u));
    return u;
}

double experiment_largest_mass(const experiment *run)
{
    double *u = experiment_control(run), largest = 0;
    for (int32_t i = 0; i < run->pde->n_sites; i++) {
        largest = fmax(largest, u[i]);
    }
    free(u);
    return largest;
}

int64_t experiment_count(const experiment *run, otreg_count what)
{
    int64_t count = 0;
    require(otreg_solver_get_count(run->solver, what, &count));
    return count;
}

int64_t experiment_callbacks(const experiment *run)
{
    return experiment_count(run, OTREG_COUNT_OBJECTIVE) +
           experiment_count(run, OTREG_COUNT_HESSIAN);
}

void experiment_destroy(experiment *run)
{
    otreg_solver_destroy(run->solver);
    otreg_transport_destroy(run->transport);
    problem_destroy(run->pde);
}
