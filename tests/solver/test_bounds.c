/* Bounds on the masses, verified by the optimality conditions. */
#include "solver/support/samples.h"
#include "support/random.h"

#include <stdlib.h>

enum { N = 49 };

static void set_even_bounds(rig *r, double low, double high)
{
    double lower[N], upper[N];
    for (int32_t i = 0; i < N; i++) {
        lower[i] = low * 4 / N;
        upper[i] = high * 4 / N;
    }
    rig_set_bounds(r, lower, upper);
}

/* They have the right signs, stand only at bounds, and complete the residual. */
static void check_multipliers(const rig *r, bool at_lower, bool at_upper)
{
    double multipliers[N], gradient[N], residual[N];
    double *u = rig_masses(r);
    double *psi = rig_weights(r);
    objective_evaluate(N, u, &(double){0}, gradient, sample_objective(r));
    ASSERT_OK(otreg_solver_get_multipliers(r->solver, multipliers));
    ASSERT_OK(otreg_solver_evaluate(r->solver, NULL, residual, NULL));
    int32_t n_active[2] = {0, 0};
    for (int32_t i = 0; i < N; i++) {
        ASSERT_NEAR((gradient[i] + multipliers[i]) / r->alpha + psi[i] / 2, residual[i], 1e-12);
        ASSERT_NEAR(residual[i], 0, 1e-6);
        if (multipliers[i] != 0) {
            ASSERT_NEAR(u[i], (multipliers[i] > 0 ? r->upper : r->lower)[i], 1e-6 * 4 / N);
            n_active[multipliers[i] > 0]++;
        }
    }
    ck_assert_int_eq(n_active[0] > 0, at_lower);
    ck_assert_int_eq(n_active[1] > 0, at_upper);
    free(u);
    free(psi);
}

START_TEST(bounds_hold_with_any_method_and_form)
{
    const double limits[][2] = {{0, 1.3}, {0.7, INFINITY}, {0.7, 1.3}, {-INFINITY, 40}};
    way how =
        _i < N_WAYS ? ways[_i] : (way){OTREG_METHOD_AUTO, (form)(FORM_TRIDIAGONAL + _i - N_WAYS)};
    for (int j = 0; j < COUNT(limits); j++) {
        rig *r = sample_create(_i < N_WAYS ? sensors_recipe : fees_recipe, how.method, how.hessian);
        set_even_bounds(r, limits[j][0], limits[j][1]);
        rig_assert_solves(r);
        check_multipliers(r, limits[j][0] > 0, limits[j][1] < 2);
        sample_destroy(r);
    }
}
END_TEST

/* With the border at x = t, J = -u_0 + alpha/2 (8/3 + 4 t^2) and u_0 = 2 + 2 t. The cap u_0 = 3
 * holds it at t = 1/2, where dJ/du_0 = -1 + alpha. */
START_TEST(a_multiplier_is_the_price_of_its_bound)
{
    objective g = objective_create(2, 4);
    g.linear[0] = -4;
    rig *r = rig_create(square_prior(), 2, (double[]){-1, 0, 1, 0}, 0.25,
                        (callbacks){objective_evaluate, NULL, &g});
    rig_set_bounds(r, NULL, (double[]){3, INFINITY});
    rig_assert_solves(r);
    double multipliers[2];
    ASSERT_OK(otreg_solver_get_multipliers(r->solver, multipliers));
    ASSERT_NEAR(multipliers[0], 0.75, 1e-6);
    ASSERT_NEAR(multipliers[1], 0, 0);
    rig_destroy(r);
    objective_destroy(&g);
}
END_TEST

/* Equal bounds, or bounds on one side that use up the mass, leave a single control. */
START_TEST(tight_bounds_give_classical_transport)
{
    rig *r = sample_create(sensors_recipe, OTREG_METHOD_AUTO, FORM_NONE);
    double masses[N];
    for (int32_t i = 0; i < N; i++) {
        masses[i] = 4.0 * i * 2 / (N * (N - 1));
    }
    rig_set_bounds(r, _i == 0 ? NULL : masses, _i == 1 ? NULL : masses);
    rig_assert_solves(r);
    double value = rig_objective(r);
    ASSERT_OK(otreg_transport_match(r->transport, masses, 1e-10));
    ASSERT_NEAR(value, rig_objective(r), 1e-5 * value);
    sample_destroy(r);
}
END_TEST

START_TEST(bounds_can_be_changed_and_taken_away)
{
    rig *r = sample_create(sensors_recipe, OTREG_METHOD_AUTO, FORM_PRODUCTS);
    rig_assert_solves(r);
    double unbounded = rig_objective(r);
    set_even_bounds(r, 0.5, 1.2);
    ASSERT_REFUSED(otreg_solver_get_multipliers(r->solver, (double[N]){0}), "bounds have changed");
    rig_assert_solves(r);
    ck_assert_double_gt(rig_objective(r), unbounded + 1e-3);
    rig_assert_solves(r);
    ck_assert_int_eq(rig_count(r, OTREG_COUNT_OBJECTIVE), 1);
    rig_set_alpha(r, r->alpha / 10);
    rig_assert_solves(r);
    rig_set_alpha(r, sensors_recipe.alpha);
    rig_set_bounds(r, NULL, NULL);
    rig_assert_solves(r);
    ASSERT_NEAR(rig_objective(r), unbounded, 1e-12);
    sample_destroy(r);
}
END_TEST

START_TEST(products_of_a_separable_g_serve_as_its_diagonal)
{
    recipe what = fees_recipe;
    what.fee = 100;
    rig *r = sample_create(what, OTREG_METHOD_AUTO, FORM_PRODUCTS);
    set_even_bounds(r, 0, 1.3);
    rig_assert_solves(r);
    ck_assert_int_eq(rig_count(r, OTREG_COUNT_DIRECTIONS), 0);
    sample_destroy(r);
}
END_TEST

static void set_even_caps(rig *r, double cap)
{
    double *upper = rig_masses(r);
    for (int32_t i = 0; i < r->n; i++) {
        upper[i] = cap * r->total_mass / r->n;
    }
    rig_set_bounds(r, NULL, upper);
    free(upper);
}

/* A steep linear g fills half or a quarter of the sites and empties the rest. No mass then lies
 * between its bounds, and the multipliers are not unique. */
START_TEST(caps_may_hold_the_mass_exactly)
{
    for (int32_t side = 6; side <= 14; side += 2) {
        rig *r = sample_create((recipe){.side = side, .alpha = pow(10, -1 - _i % 3), .slope = 1},
                               OTREG_METHOD_AUTO, FORM_NONE);
        set_even_caps(r, _i < 3 ? 2 : 4);
        rig_assert_solves(r);
        sample_destroy(r);
    }
}
END_TEST

/* The Voronoi cells of a narrow or a ragged prior have masses from far above the caps to tiny. */
START_TEST(caps_may_be_far_from_the_voronoi_masses)
{
    enum { PIXELS = 12, SIDE = 20 };
    uint64_t seed = (uint64_t)_i;
    double pixels[PIXELS * PIXELS], *centres = grid_sites(PIXELS), *sites = grid_sites(SIDE), mass;
    for (int k = 0; k < PIXELS * PIXELS; k++) {
        double distance = hypot(centres[2 * k] - 0.1 * _i, centres[2 * k + 1]);
        pixels[k] = exp(_i % 2 ? random_real(&seed, -4, 4) : -7 * distance * distance);
    }
    otreg_prior *prior;
    ASSERT_OK(otreg_prior_create_image(PIXELS, PIXELS, pixels, (double[]){-1, -1, 1, 1}, &prior));
    ASSERT_OK(otreg_prior_get_mass(prior, &mass));
    objective g = objective_create(SIDE * SIDE, mass);
    objective_add_slope(&g, sites, 0.05 * mass);
    rig *r = rig_create(prior, g.n, sites, 1, (callbacks){objective_evaluate, NULL, &g});
    set_even_caps(r, 1.1);
    rig_assert_solves(r);
    ck_assert_int_le(rig_calls(r), 60);
    rig_destroy(r);
    objective_destroy(&g);
    free(centres);
    free(sites);
}
END_TEST

/* Without CHOLMOD the sparse solves are iterative, and stiff barriers must not magnify their
 * errors. */
START_TEST(caps_converge_at_a_small_alpha)
{
    rig *r = sample_create((recipe){.side = 12 + _i, .alpha = 1e-3, .slope = 0.01, .n_sensors = 20},
                           OTREG_METHOD_AUTO, FORM_NONE);
    set_even_caps(r, 2.2);
    rig_assert_solves(r);
    sample_destroy(r);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, caps_may_hold_the_mass_exactly, 0, 6);
    tcase_add_loop_test(tests, caps_may_be_far_from_the_voronoi_masses, 0, 6);
    tcase_add_loop_test(tests, caps_converge_at_a_small_alpha, 0, 6);
    tcase_add_test(tests, products_of_a_separable_g_serve_as_its_diagonal);
    tcase_add_loop_test(tests, bounds_hold_with_any_method_and_form, 0, N_WAYS + 2);
    tcase_add_test(tests, a_multiplier_is_the_price_of_its_bound);
    tcase_add_loop_test(tests, tight_bounds_give_classical_transport, 0, 3);
    tcase_add_test(tests, bounds_can_be_changed_and_taken_away);
}
