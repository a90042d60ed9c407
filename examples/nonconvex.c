/* The paper's nonconvex objective, the product of two misfits. It has a local solution near each
 * target, and the weights that a solve starts from decide which one it finds. */
#include "common/report.h"

#include <stdio.h>

static const program example = {
    "nonconvex",
    "Finds two local solutions for an objective that is small near either of two desired states.\n"
    "The files of the two have -first and -second in their names.",
    FLAGS_USUAL};

static void solve_from(const experiment *run, double sign, const char *suffix)
{
    experiment_choose_start(run, sign);
    require(otreg_solver_forget_model(run->solver));
    solve_and_report(run, suffix);
    printf("misfits      %.4e to the first target, %.4e to the second\n",
           run->pde->misfits[0].value, run->pde->misfits[1].value);
}

int main(int argc, char **argv)
{
    options chosen = default_options();
    parse_options(&example, argc, argv, &chosen);

    experiment run = experiment_create(PROBLEM_NONCONVEX, NULL, &chosen);
    solve_from(&run, +1, "-first");
    putchar('\n');
    solve_from(&run, -1, "-second");
    experiment_destroy(&run);
    return 0;
}
