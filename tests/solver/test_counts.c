/* The callbacks that AUTO may need for the paper's problems, from the Voronoi cells. */
#include "fem/problem.h"
#include "solver/support/rig.h"

typedef struct budget {
    problem_kind kind;
    int level;
    double alpha;
    int64_t calls; /* with g declared quadratic; twice as many are allowed without */
} budget;

#if SLOW
static const budget budgets[] = {{PROBLEM_STANDARD, 7, 1e-3, 50},
                                 {PROBLEM_STANDARD, 8, 1e-3, 50},
                                 {PROBLEM_SUBDOMAIN, 6, 1e-3, 60}};
#else
static const budget budgets[] = {{PROBLEM_STANDARD, 4, 1e-3, 50},
                                 {PROBLEM_STANDARD, 5, 1e-3, 50},
                                 {PROBLEM_STANDARD, 6, 1e-3, 50},
                                 {PROBLEM_SUBDOMAIN, 4, 1e-3, 60},
                                 {PROBLEM_STANDARD, 5, 1e-6, 400}};
#endif

static rig *paper_rig(problem *pde, double alpha, form hessian)
{
    rig *r = rig_create(square_prior(), pde->n_sites, pde->sites, alpha,
                        (callbacks){problem_objective, problem_hessian_product, pde});
    rig_set(r, OTREG_METHOD_AUTO, hessian);
    return r;
}

START_TEST(auto_keeps_within_its_callbacks)
{
    budget allowed = budgets[_i];
    problem *pde = problem_create(allowed.kind, allowed.level);
    for (int k = 0; k < 4; k++) {
        bool declared = k / 2;
        rig *r = paper_rig(pde, allowed.alpha, k % 2 ? FORM_PRODUCTS : FORM_NONE);
        ASSERT_OK(otreg_solver_set_curvature(r->solver, declared ? OTREG_CURVATURE_QUADRATIC
                                                                 : OTREG_CURVATURE_ANY));
        rig_assert_solves(r);
        ck_assert_int_le(rig_calls(r), declared ? allowed.calls : 2 * allowed.calls);
        rig_destroy(r);
    }
    problem_destroy(pde);
}
END_TEST

/* r magnifies the rounding of the weights by 1 / alpha^2. J is still found: it is concave in alpha,
 * with the slope W / 2, which changes by under 1e-3 from here down. */
START_TEST(where_alpha_is_too_small_it_stalls_at_the_optimum)
{
    problem *pde = problem_create(PROBLEM_STANDARD, 3);
    rig *r = paper_rig(pde, 1e-6, (form)_i);
    rig_assert_solves(r);
    double cost = 0;
    ASSERT_OK(otreg_transport_get_cost(r->transport, &cost));
    double expected = rig_objective(r) - (1e-6 - 1e-11) * cost / 2;
    rig_destroy(r);

    r = paper_rig(pde, 1e-11, (form)_i);
    ASSERT_FAILS(otreg_solver_solve(r->solver), OTREG_STALLED, "rounding");
    ASSERT_NEAR(rig_objective(r), expected, 1e-9);
    ck_assert_int_le(rig_calls(r), 400);
    rig_destroy(r);
    problem_destroy(pde);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, auto_keeps_within_its_callbacks, 0, COUNT(budgets));
    if (!SLOW) {
        tcase_add_loop_test(tests, where_alpha_is_too_small_it_stalls_at_the_optimum, FORM_NONE,
                            FORM_PRODUCTS + 1);
    }
}
