/* Nested iteration: each mesh starts from the optimal control of the one before. */
#include "common/report.h"
#include "fem/memory.h"

#include <stdlib.h>

static const program example = {
    "coarse_to_fine",
    "Solves the standard problem on each mesh from level 3 up to --level, and compares the cost\n"
    "of starting from the coarser optimum with that of separate solves. The warm start itself\n"
    "takes one more callback.",
    FLAGS_HESSIAN};

/* A control is a measure, and the coarse nodes are the first of the fine ones: so the masses stay
 * where they are, and the new nodes get none. */
static void start_from_coarse(const experiment *fine, const experiment *coarse)
{
    double *guess = allocate(fine->pde->n_sites, sizeof *guess);
    require(otreg_transport_get_masses(coarse->transport, guess));
    require(otreg_solver_start_from_control(fine->solver, guess));
    free(guess);
}

static experiment solve_level(options chosen, int level, const experiment *coarse)
{
    chosen.level = level;
    experiment run = experiment_create(PROBLEM_STANDARD, NULL, &chosen);
    if (coarse) {
        start_from_coarse(&run, coarse);
    }
    require(otreg_solver_solve(run.solver));
    return run;
}

int main(int argc, char **argv)
{
    options chosen = default_options();
    chosen.level = 7;
    parse_options(&example, argc, argv, &chosen);

    print_comparison_head("level");
    const int first = chosen.level < 3 ? chosen.level : 3;
    experiment coarse = solve_level(chosen, first, NULL);
    print_comparison(first, &coarse, &coarse);
    for (int level = first + 1; level <= chosen.level; level++) {
        experiment warm = solve_level(chosen, level, &coarse);
        experiment_destroy(&coarse);
        experiment cold = solve_level(chosen, level, NULL);
        print_comparison(level, &cold, &warm);
        experiment_destroy(&cold);
        coarse = warm;
    }
    experiment_destroy(&coarse);
    return 0;
}
