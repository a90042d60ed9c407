/* A sweep over alpha with one solver. Each solve starts from the last one's weights, and keeps what
 * it has learnt of the Hessian. */
#include "common/report.h"

#include <math.h>

static const program example = {
    "alpha_sweep",
    "Solves the standard problem for seven values of alpha, from 1000 times --alpha down to it,\n"
    "and compares the cost of warm starts with that of separate solves.",
    FLAGS_HESSIAN};

int main(int argc, char **argv)
{
    options chosen = default_options();
    chosen.level = 5;
    chosen.alpha = 1e-5;
    parse_options(&example, argc, argv, &chosen);
    const double last_alpha = chosen.alpha;

    print_comparison_head("alpha");
    experiment warm = experiment_create(PROBLEM_STANDARD, NULL, &chosen);
    for (int k = 6; k >= 0; k--) {
        chosen.alpha = last_alpha * pow(10, k / 2.0);
        require(otreg_solver_set_alpha(warm.solver, chosen.alpha));
        require(otreg_solver_solve(warm.solver));

        experiment cold = experiment_create(PROBLEM_STANDARD, NULL, &chosen);
        require(otreg_solver_solve(cold.solver));
        print_comparison(chosen.alpha, &cold, &warm);
        experiment_destroy(&cold);
    }
    experiment_destroy(&warm);
    return 0;
}
