/* Penalties on the density, verified by the optimality conditions and by closed forms. */
#include "solver/support/samples.h"

#include <stdlib.h>

static const double exponents[] = {1, 1.1, 1.5, 2, 4};

static double *even_volumes(int32_t n, double total)
{
    double *volumes = test_allocate((size_t)n, sizeof *volumes);
    for (int32_t i = 0; i < n; i++) {
        volumes[i] = total / n;
    }
    return volumes;
}

static void set_even_penalty(rig *r, double coefficient, double exponent, double volume)
{
    double *volumes = even_volumes(r->n, volume);
    rig_set_penalty(r, coefficient, exponent, volumes);
    free(volumes);
}

static int zero(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    (void)u, (void)user;
    *g = 0;
    memset(gradient, 0, (size_t)n * sizeof *gradient);
    return 0;
}

/* With the border at x = t, J = (2 + 2 t)^2 + (2 - 2 t)^2 / 3 + 4/3 + 2 t^2 is least at t = -4/11.
 */
START_TEST(two_sites_reach_the_closed_form)
{
    rig *r =
        rig_create(square_prior(), 2, (double[]){-1, 0, 1, 0}, 1, (callbacks){zero, NULL, NULL});
    rig_set_penalty(r, 1, 2, (double[]){1, 3});
    rig_assert_solves(r);
    ASSERT_NEAR(rig_objective(r), (196 + 300 + 32) / 121.0 + 4.0 / 3, 1e-12);
    rig_destroy(r);
}
END_TEST

START_TEST(every_exponent_converges_with_any_method_and_form)
{
    for (int k = 0; k < COUNT(exponents); k++) {
        rig *r = sample_create(sensors_recipe, ways[_i].method, ways[_i].hessian);
        set_even_penalty(r, 1e-3, exponents[k], 4);
        rig_assert_solves(r);
        rig_assert_solves(r);
        ck_assert_int_eq(rig_count(r, OTREG_COUNT_OBJECTIVE), 1);
        sample_destroy(r);
    }
}
END_TEST

static rig *penalised_sample(double exponent)
{
    rig *r = sample_create(sensors_recipe, OTREG_METHOD_AUTO, FORM_NONE);
    ASSERT_OK(otreg_solver_set_curvature(r->solver, OTREG_CURVATURE_CONVEX));
    set_even_penalty(r, 1e-3, exponent, 4);
    return r;
}

START_TEST(the_gap_bounds_the_error_at_every_step)
{
    rig *solved = penalised_sample(exponents[_i]);
    rig_assert_solves(solved);
    rig *r = penalised_sample(exponents[_i]);
    double gap = NAN;
    otreg_status status = OTREG_MAX_ITERATIONS;
    while (status == OTREG_MAX_ITERATIONS) {
        status = otreg_solver_step(r->solver);
        ASSERT_OK(otreg_solver_get_gap(r->solver, &gap));
        ck_assert_double_ge(gap, rig_objective(r) - rig_objective(solved) - 1e-15);
    }
    ASSERT_OK(status);
    ASSERT_NEAR(gap, 0, 1e-10);
    sample_destroy(solved);
    sample_destroy(r);
}
END_TEST

START_TEST(a_penalty_can_be_taken_away)
{
    rig *r = sample_create(sensors_recipe, OTREG_METHOD_AUTO, FORM_NONE);
    rig_assert_solves(r);
    double without = rig_objective(r);
    set_even_penalty(r, 0.1, 2, 4);
    rig_assert_solves(r);
    ck_assert_double_gt(rig_objective(r), without + 0.1);
    rig_set_penalty(r, 0, NAN, NULL);
    rig_assert_solves(r);
    ASSERT_NEAR(rig_objective(r), without, 1e-12);
    sample_destroy(r);
}
END_TEST

static int entropy(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    (void)user;
    *g = 0;
    for (int32_t i = 0; i < n; i++) {
        if (u[i] == 0) {
            return 1;
        }
        gradient[i] = log(u[i] * n / 16) + 1;
        *g += u[i] * (gradient[i] - 1);
    }
    return 0;
}

static int entropy_product(int32_t n, const double *u, const double *v, double *product, void *user)
{
    (void)user;
    for (int32_t i = 0; i < n; i++) {
        product[i] = v[i] / u[i];
    }
    return 0;
}

/* One implicit step of the heat equation, from a central unit square to the pixels of [-2, 2]^2.
 * Most Voronoi cells are empty, and the optimal masses fall to 1e-100. J is from an independent
 * program. */
START_TEST(entropy_spreads_from_a_compact_support)
{
    enum { SIDE = 48, N = SIDE * SIDE };
    double *sites = grid_sites(SIDE);
    for (int32_t k = 0; k < 2 * N; k++) {
        sites[k] *= 2;
    }
    otreg_prior *prior = NULL;
    ASSERT_OK(otreg_prior_create_polygon(4, (double[]){-0.5, -0.5, 0.5, -0.5, 0.5, 0.5, -0.5, 0.5},
                                         1, &prior));
    rig *r =
        rig_create(prior, N, sites, 200, (callbacks){_i ? entropy : zero, entropy_product, NULL});
    if (_i) {
        rig_set(r, OTREG_METHOD_AUTO, FORM_DIAGONAL);
    } else {
        set_even_penalty(r, 1, 1, 16);
    }
    ASSERT_OK(otreg_solver_solve(r->solver));
    ASSERT_NEAR(rig_objective(r), -1.161537e-01, 5e-8);
    ck_assert_int_le(rig_count(r, OTREG_COUNT_DIAGRAMS), 60);
    rig_destroy(r);
    free(sites);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, two_sites_reach_the_closed_form);
    tcase_add_loop_test(tests, every_exponent_converges_with_any_method_and_form, 0, N_WAYS);
    tcase_add_loop_test(tests, the_gap_bounds_the_error_at_every_step, 0, COUNT(exponents));
    tcase_add_test(tests, a_penalty_can_be_taken_away);
    tcase_add_loop_test(tests, entropy_spreads_from_a_compact_support, 0, 2);
}
