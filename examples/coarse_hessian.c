/* The Hessian of a coarser mesh steers the solve, so that few PDEs are solved on the fine one. */
#include "common/experiment.h"
#include "fem/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const program example = {
    "coarse_hessian",
    "Solves the standard problem without and with the Hessian of the mesh two levels below.", 0};

typedef struct two_meshes {
    problem *fine, *coarse;
    double *masses; /* one per fine node */
} two_meshes;

static int objective(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    return problem_objective(n, u, g, gradient, ((two_meshes *)user)->fine);
}

/* P H P' v, with the coarse Hessian H and the prolongation P. */
static int coarse_product(int32_t n, const double *u, const double *v, double *product, void *user)
{
    (void)u; /* g is quadratic */
    const two_meshes *both = user;
    const int32_t n_coarse = both->coarse->n_sites;
    memcpy(both->masses, v, (size_t)n * sizeof *v);
    mesh_restrict(&both->fine->grid, n_coarse, both->masses);
    problem_hessian_product(n_coarse, NULL, both->masses, product, both->coarse);
    mesh_prolong(&both->fine->grid, n_coarse, product);
    return 0;
}

static void solve(const options *chosen, int coarse_level, otreg_hessian_product_fn approximation)
{
    experiment run = experiment_create(PROBLEM_STANDARD, NULL, chosen);
    two_meshes both = {run.pde, problem_create(PROBLEM_STANDARD, coarse_level),
                       allocate(run.pde->n_sites, sizeof(double))};
    otreg_solver_destroy(run.solver); /* this one's callbacks need both meshes */
    require(otreg_solver_create(run.transport, chosen->alpha, objective, &both, &run.solver));
    require(otreg_solver_set_hessian_approximation(run.solver, approximation));
    require(otreg_solver_set_tolerance(run.solver, chosen->tolerance));
    require(otreg_solver_set_max_iterations(run.solver, chosen->max_steps));
    require(otreg_solver_solve(run.solver));

    double value = 0;
    require(otreg_solver_get_objective(run.solver, &value));
    printf("%-13s  %18.12e  %9lld  %15lld  %8lld\n", approximation ? "coarse" : "none", value,
           (long long)both.fine->n_calls, (long long)both.coarse->n_calls,
           (long long)experiment_count(&run, OTREG_COUNT_DIAGRAMS));
    free(both.masses);
    problem_destroy(both.coarse);
    experiment_destroy(&run);
}

int main(int argc, char **argv)
{
    options chosen = default_options();
    chosen.level = 7;
    parse_options(&example, argc, argv, &chosen);
    const int coarse_level = chosen.level > 2 ? chosen.level - 2 : 0;
    puts("approximation                   J  callbacks  coarse products  diagrams");
    solve(&chosen, coarse_level, NULL);
    solve(&chosen, coarse_level, coarse_product);
    return 0;
}
