#include "support.h"

/* clang-format off */
const optimum
    standard_3 = {PROBLEM_STANDARD, 3, 1e-3, 145, 1.078713196551e-03, 1.192920110, 2.4015486e-01, 0},
    standard_4 = {PROBLEM_STANDARD, 4, 1e-3, 545, 1.164101337711e-03, 1.188465674, 9.1514240e-02, 0},
    standard_6 = {PROBLEM_STANDARD, 6, 1e-3, 8321, 1.198564308514e-03, 1.185828598, 1.0579731e-02, 0},
    standard_8 = {PROBLEM_STANDARD, 8, 1e-3, 131585, 1.200786923987e-03, 1.185640273, 1.0881262e-03, 0},
    standard_small_alpha =
        {PROBLEM_STANDARD, 5, 1e-5, 2113, 5.924035529461e-04, 1.234393156, 5.1049409e-02, 0},
    subdomain_4 = {PROBLEM_SUBDOMAIN, 4, 1e-3, 145, 7.161501209799e-03, 1.742434417, 7.6332798e-01, 0},
    convection_6[3] = {
        {PROBLEM_CONVECTION, 6, 1e-3, 8321, 9.903151051838e-09, 5.1136225e-07, 1.2011085e-04, 0},
        {PROBLEM_CONVECTION, 6, 1e-5, 8321, 4.492779022811e-09, 5.1225528e-04, 2.2518676e-04, 0},
        {PROBLEM_CONVECTION, 6, 1e-7, 8321, 1.208220467957e-10, 2.2260288e-03, 1.4423128e-03, 0}},
    nonconvex_4[2] = {
        {PROBLEM_NONCONVEX, 4, 1e-3, 545, 6.750915416828e-04, 0, 7.3305602e-02, +1},
        {PROBLEM_NONCONVEX, 4, 1e-3, 545, 2.914465359265e-03, 0, 9.6348506e-02, -1}};
/* clang-format on */

experiment set_up(const optimum *known, otreg_method method)
{
    options chosen = default_options();
    chosen.level = known->level;
    chosen.alpha = known->alpha;
    chosen.method = method;
    chosen.threads = 2;
    experiment run = experiment_create(known->kind, NULL, &chosen);
    if (known->kind == PROBLEM_NONCONVEX) {
        experiment_choose_start(&run, known->start);
    }
    return run;
}

void assert_solves(const experiment *run, const optimum *known)
{
    ck_assert_int_eq(run->pde->n_sites, known->n_sites);
    ASSERT_OK(otreg_solver_solve(run->solver));
    double objective = 0, cost = 0;
    ASSERT_OK(otreg_solver_get_objective(run->solver, &objective));
    ASSERT_OK(otreg_transport_get_cost(run->transport, &cost));
    ASSERT_NEAR(objective, known->objective, 1e-9 * known->objective);
    if (known->cost > 0) {
        ASSERT_NEAR(cost, known->cost, 1e-5 * known->cost);
    }
    ASSERT_NEAR(experiment_largest_mass(run), known->largest_mass, 1e-5 * known->largest_mass);
}

void assert_method_reaches(const optimum *known, otreg_method method)
{
    experiment run = set_up(known, method);
    assert_solves(&run, known);
    experiment_destroy(&run);
}

void assert_newton_is_quick(int level)
{
    const optimum standard = {.kind = PROBLEM_STANDARD, .level = level, .alpha = 1e-3};
    experiment run = set_up(&standard, OTREG_METHOD_NEWTON);
    ASSERT_OK(otreg_solver_set_max_iterations(run.solver, 14));
    ASSERT_OK(otreg_solver_solve(run.solver));
    experiment_destroy(&run);
}
