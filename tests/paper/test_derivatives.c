/* The derivatives of the paper's problems, and the forms in which the Hessian can be given. */
#include "support.h"
#include "support/random.h"

#include <stdlib.h>

static const optimum small[] = {{.kind = PROBLEM_STANDARD, .level = 3, .alpha = 1e-3},
                                {.kind = PROBLEM_CONVECTION, .level = 4, .alpha = 1e-5},
                                {.kind = PROBLEM_SUBDOMAIN, .level = 3, .alpha = 1e-3},
                                {.kind = PROBLEM_NONCONVEX, .level = 3, .alpha = 1e-3}};

/* J where the weights are xi + t direction. */
static double objective_along(const experiment *run, const double *xi, const double *direction,
                              double t)
{
    double *moved = test_allocate(run->pde->n_sites, sizeof *moved), objective = 0;
    for (int32_t i = 0; i < run->pde->n_sites; i++) {
        moved[i] = xi[i] + t * direction[i];
    }
    ASSERT_OK(otreg_transport_set_xi(run->transport, moved));
    ASSERT_OK(otreg_solver_evaluate(run->solver, &objective, NULL, NULL));
    free(moved);
    return objective;
}

START_TEST(the_derivative_of_J_agrees_with_finite_differences)
{
    experiment run = set_up(&small[_i], OTREG_METHOD_AUTO);
    const int32_t n = run.pde->n_sites;
    double *xi = test_allocate(n, sizeof *xi), *direction = test_allocate(n, sizeof *direction);
    double *derivative = test_allocate(n, sizeof *derivative);
    uint64_t state = _i;
    ASSERT_OK(otreg_transport_get_xi(run.transport, xi));
    for (int32_t i = 0; i < n; i++) {
        xi[i] += random_real(&state, -0.01, 0.01); /* this empties some cells */
        direction[i] = random_real(&state, -1, 1);
    }
    ASSERT_OK(otreg_transport_set_xi(run.transport, xi));
    ASSERT_OK(otreg_solver_evaluate(run.solver, NULL, NULL, derivative));
    double slope = 0;
    for (int32_t i = 0; i < n; i++) {
        slope += derivative[i] * direction[i];
    }

    const double h = 1e-7;
    const double rise =
        objective_along(&run, xi, direction, h) - objective_along(&run, xi, direction, -h);
    ck_assert_double_ne(slope, 0);
    ASSERT_NEAR(rise / (2 * h), slope, 1e-6 * fabs(slope));
    free(derivative);
    free(direction);
    free(xi);
    experiment_destroy(&run);
}
END_TEST

START_TEST(the_adjoint_and_the_hessian_pass_the_check)
{
    experiment run = set_up(&small[_i], OTREG_METHOD_AUTO);
    double gradient_error = 1, hessian_error = 1;
    ASSERT_OK(otreg_solver_check_derivatives(run.solver, &gradient_error, &hessian_error));
    ck_assert_double_lt(gradient_error, 1e-5);
    ck_assert_double_lt(hessian_error, 1e-5);
    experiment_destroy(&run);
}
END_TEST

/* Every entry, from a product for each row. It serves as a sparse matrix with a full pattern too.
 */
static int whole_hessian(int32_t n, const double *u, double *values, void *user)
{
    double *unit = test_allocate(n, sizeof *unit);
    for (int32_t i = 0; i < n; i++) {
        unit[i] = 1;
        problem_hessian_product(n, u, unit, &values[i * n], user);
        unit[i] = 0;
    }
    free(unit);
    return 0;
}

static void give_no_hessian(const experiment *run)
{
    (void)run;
}

static void give_dense_hessian(const experiment *run)
{
    ASSERT_OK(otreg_solver_set_hessian_dense(run->solver, whole_hessian));
}

static void give_sparse_hessian(const experiment *run)
{
    const int32_t n = run->pde->n_sites;
    int32_t *row_start = test_allocate(n + 1, sizeof *row_start);
    int32_t *columns = test_allocate(n * n, sizeof *columns);
    for (int32_t k = 0; k < n * n; k++) {
        row_start[k / n + 1] = k + 1;
        columns[k] = k % n;
    }
    ASSERT_OK(otreg_solver_set_hessian_sparse(run->solver, row_start, columns, whole_hessian));
    free(columns);
    free(row_start);
}

/* Products are the form of all other tests; test_examples.py runs the caller's own Newton solve. */
static const struct {
    void (*give)(const experiment *run);
    otreg_method method;
} forms[] = {{give_no_hessian, OTREG_METHOD_AUTO},
             {give_dense_hessian, OTREG_METHOD_AUTO},
             {give_dense_hessian, OTREG_METHOD_NEWTON},
             {give_sparse_hessian, OTREG_METHOD_AUTO},
             {give_sparse_hessian, OTREG_METHOD_NEWTON}};

START_TEST(every_form_of_the_hessian_reaches_the_same_optimum)
{
    const optimum *known = _i % 2 ? &subdomain_4 : &standard_3;
    experiment run = set_up(known, forms[_i / 2].method);
    ASSERT_OK(otreg_solver_set_hessian_product(run.solver, NULL));
    forms[_i / 2].give(&run);
    assert_solves(&run, known);
    ck_assert_int_eq(experiment_count(&run, OTREG_COUNT_HESSIAN) > 0,
                     forms[_i / 2].give != give_no_hessian);
    experiment_destroy(&run);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_derivative_of_J_agrees_with_finite_differences, 0, COUNT(small));
    tcase_add_loop_test(tests, the_adjoint_and_the_hessian_pass_the_check, 0, COUNT(small));
    tcase_add_loop_test(tests, every_form_of_the_hessian_reaches_the_same_optimum, 0,
                        2 * COUNT(forms));
}
