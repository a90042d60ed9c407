/* The paper's standard problem. fem/problem.c has its objective, and common/experiment.c the calls
 * that hand it to the library. */
#include "common/report.h"

static const program example = {
    "standard",
    "Moves a uniform source on [-1, 1]^2 to the nodes of a mesh, so that the solution of\n"
    "Poisson's equation comes close to a desired state.",
    FLAGS_USUAL};

int main(int argc, char **argv)
{
    options chosen = default_options();
    parse_options(&example, argc, argv, &chosen);

    experiment run = experiment_create(PROBLEM_STANDARD, NULL, &chosen);
    solve_and_report(&run, "");
    experiment_destroy(&run);
    return 0;
}
