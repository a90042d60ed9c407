/* The callbacks that AUTO may need for the paper's problems, from the Voronoi cells. */
#include "fem/problem.h"
#include "solver/support/rig.h"

#include <stdlib.h>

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

typedef struct two_meshes {
    problem *fine, *coarse;
    double *masses;
} two_meshes;

static int fine_objective(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    return problem_objective(n, u, g, gradient, ((two_meshes *)user)->fine);
}

static int coarse_product(int32_t n, const double *u, const double *v, double *product, void *user)
{
    const two_meshes *both = user;
    memcpy(both->masses, v, (size_t)n * sizeof *v);
    mesh_restrict(&both->fine->grid, both->coarse->n_sites, both->masses);
    problem_hessian_product(both->coarse->n_sites, u, both->masses, product, both->coarse);
    mesh_prolong(&both->fine->grid, both->coarse->n_sites, product);
    return 0;
}

/* With 0 calls, the mesh is too coarse for alpha, and may cost half as much again as none. */
static const struct {
    int level, coarse_level;
    double alpha;
    int64_t calls;
} steered[] = {
#if SLOW
    {8, 6, 1e-3, 10}, {7, 5, 1e-3, 14}, {6, 4, 1e-5, 0}
#else
    {5, 2, 1e-5, 0}, {4, 2, 1e-4, 0}, {4, 3, 1e-6, 0}
#endif
};

START_TEST(a_coarse_hessian_helps_or_does_little_harm)
{
    problem *fine = problem_create(PROBLEM_STANDARD, steered[_i].level);
    two_meshes both = {fine, problem_create(PROBLEM_STANDARD, steered[_i].coarse_level),
                       test_allocate((size_t)fine->n_sites, sizeof(double))};
    rig *r = rig_create(square_prior(), fine->n_sites, fine->sites, steered[_i].alpha,
                        (callbacks){fine_objective, coarse_product, &both});
    rig_set_approximation(r, 1);
    rig_assert_solves(r);
    if (steered[_i].calls > 0) {
        ck_assert_int_le(rig_calls(r), steered[_i].calls);
        ck_assert_int_le(r->n_approximations, 250);
        ck_assert_int_le(rig_count(r, OTREG_COUNT_DIAGRAMS), 60);
    } else {
        rig *plain = paper_rig(fine, steered[_i].alpha, FORM_NONE);
        rig_assert_solves(plain);
        ck_assert_int_le(2 * rig_calls(r), 3 * rig_calls(plain));
        rig_destroy(plain);
    }
    rig_destroy(r);
    free(both.masses);
    problem_destroy(both.coarse);
    problem_destroy(fine);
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
    tcase_add_loop_test(tests, a_coarse_hessian_helps_or_does_little_harm, 0, COUNT(steered));
    if (!SLOW) {
        tcase_add_loop_test(tests, where_alpha_is_too_small_it_stalls_at_the_optimum, FORM_NONE,
                            FORM_PRODUCTS + 1);
    }
}
