/* The three methods on a varied set of problems. It prints the table of docs/methods.md. */
#include "solver/support/samples.h"
#include "solver/support/semilinear.h"

#include <stdio.h>

typedef struct effort {
    bool converged;
    int64_t calls, diagrams;
} effort;

static effort measure(rig *r, way how)
{
    rig_set(r, how.method, how.hessian);
    rig_set_random_weights(r, 0, 0);
    ASSERT_OK(otreg_solver_forget_model(r->solver));
    ASSERT_OK(otreg_transport_get_cost(r->transport, &(double){0})); /* the start is not counted */
    int64_t before = rig_calls(r);
    bool converged = otreg_solver_solve(r->solver) == OTREG_OK;
    effort spent = {converged, rig_calls(r) - before, rig_count(r, OTREG_COUNT_DIAGRAMS)};
    ck_assert(!converged || rig_optimality_error(r) <= 1e-6);
    printf(" %s%lld / %lld |", converged ? "" : "unsolved at ", (long long)spent.calls,
           (long long)spent.diagrams);
    return spent;
}

static void assert_no_worse(effort ours, effort theirs)
{
    ck_assert(ours.converged);
    ck_assert(!theirs.converged || ours.calls <= theirs.calls + 5);
}

static void compare(const char *name, rig *r, form hessian)
{
    double of_gradient = NAN;
    double of_hessian = NAN;
    rig_set(r, OTREG_METHOD_AUTO, hessian);
    ASSERT_OK(otreg_solver_check_derivatives(r->solver, &of_gradient, &of_hessian));
    ASSERT_NEAR(of_gradient + of_hessian, 0, 1e-5);

    printf("| %s | %d |", name, r->n);
    effort with_hessian = measure(r, (way){OTREG_METHOD_AUTO, hessian});
    effort without = measure(r, (way){OTREG_METHOD_AUTO, FORM_NONE});
    effort newton = measure(r, (way){OTREG_METHOD_NEWTON, hessian});
    effort fixed_point = measure(r, (way){OTREG_METHOD_FIXED_POINT, FORM_NONE});
    printf("\n");
    fflush(stdout);
    assert_no_worse(with_hessian, newton);
    assert_no_worse(with_hessian, fixed_point);
    assert_no_worse(without, fixed_point);
}

static void compare_on_mesh(const char *name, const problem *pde, double alpha, callbacks g)
{
    rig *r = rig_create(square_prior(), pde->n_sites, pde->sites, alpha, g);
    compare(name, r, FORM_PRODUCTS);
    rig_destroy(r);
}

static const struct {
    const char *name;
    problem_kind kind;
    double alpha;
} papers[] = {{"standard, α = 1e-3", PROBLEM_STANDARD, 1e-3},
              {"standard, α = 1e-6", PROBLEM_STANDARD, 1e-6},
              {"subdomain", PROBLEM_SUBDOMAIN, 1e-3},
              {"the paper's nonconvex g", PROBLEM_NONCONVEX, 1e-3}};

START_TEST(on_the_papers_problems)
{
    problem *pde = problem_create(papers[_i].kind, 4);
    compare_on_mesh(papers[_i].name, pde, papers[_i].alpha,
                    (callbacks){problem_objective, problem_hessian_product, pde});
    problem_destroy(pde);
}
END_TEST

START_TEST(on_a_semilinear_pde)
{
    semilinear *pde = semilinear_create(4, 20);
    compare_on_mesh("−Δy + 20 y³ = u", pde->linear, 1e-3,
                    (callbacks){semilinear_objective, semilinear_product, pde});
    semilinear_destroy(pde);
}
END_TEST

static const struct {
    const char *name;
    recipe what;
    form hessian;
} samples[] = {
    {"Huber loss on 8 sensors",
     {20, 0.01, .n_sensors = 8, .sensor_loss = LOSS_HUBER},
     FORM_PRODUCTS},
    {"Cauchy loss on 8 sensors",
     {20, 0.01, .n_sensors = 8, .sensor_loss = LOSS_CAUCHY},
     FORM_PRODUCTS},
    {"full rank, by products", {20, 1, .slope = 1, .fee = 0.3}, FORM_PRODUCTS},
    {"full rank, sparse", {20, 1, .slope = 1, .fee = 0.3, .chain = 0.1}, FORM_TRIDIAGONAL},
    {"entropy, diagonal", {20, 1, .slope = 2, .fee = 0.5, .fee_loss = LOSS_ENTROPY}, FORM_DIAGONAL},
    {"linear", {20, 1, .slope = 2}, FORM_PRODUCTS}};

START_TEST(without_a_pde)
{
    rig *r = sample_create(samples[_i].what, OTREG_METHOD_AUTO, FORM_NONE);
    compare(samples[_i].name, r, samples[_i].hessian);
    sample_destroy(r);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, on_the_papers_problems, 0, COUNT(papers));
    tcase_add_test(tests, on_a_semilinear_pde);
    tcase_add_loop_test(tests, without_a_pde, 0, COUNT(samples));
}
