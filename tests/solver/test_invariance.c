/* A solve does not depend on where the problem lies, on its units, or on the number of threads. */
#include "solver/support/samples.h"

#include <pthread.h>
#include <stdlib.h>

enum { SIDE = 8, N = SIDE * SIDE };

typedef struct change {
    double length, shift, density; /* x becomes shift + length x */
    double value;                  /* multiplies J */
    double constant;               /* is added to g */
    double offset;                 /* is added to the starting weights */
} change;

static const change identity = {1, 0, 1, 1, 0, 0};
static const change changes[] = {
    {1e-9, 0, 1, 1, 0, 0},     {1e9, 0, 1, 1, 0, 0},  {2, 5e6, 1, 1, 0, 0}, {1, 0, 1e-20, 1, 0, 0},
    {1, 0, 1e20, 1e-30, 0, 0}, {1, 0, 1, 1e30, 0, 0}, {1, 0, 1, 1, 1e6, 0}, {1, 0, 1, 1, 0, 1e12}};

typedef struct outcome {
    double shares[N];
    int32_t steps;
} outcome;

static otreg_prior *changed_square(change c)
{
    double corners[] = {-1, -1, 1, -1, 1, 1, -1, 1};
    for (int k = 0; k < COUNT(corners); k++) {
        corners[k] = c.shift + c.length * corners[k];
    }
    otreg_prior *prior = NULL;
    ASSERT_OK(otreg_prior_create_polygon(4, corners, c.density, &prior));
    return prior;
}

static outcome solve_changed(change c, way how, bool bounded)
{
    uint64_t seed = 2;
    double mass = 4 * c.density * c.length * c.length;
    double *sites = grid_sites(SIDE);
    objective g = objective_create(N, mass);
    objective_add_slope(&g, sites, 0.1 * c.value);
    objective_add_sensors(&g, sites, 6, LOSS_SQUARE, c.value, &seed);
    g.constant = c.constant;
    double psi[N], upper[N];
    for (int32_t i = 0; i < N; i++) {
        sites[2 * i] = c.shift + c.length * sites[2 * i];
        sites[2 * i + 1] = c.shift + c.length * sites[2 * i + 1];
        psi[i] = c.offset;
        upper[i] = 1.6 * mass / N;
    }
    double alpha = 0.1 * c.value / (c.density * pow(c.length, 4));
    rig *r = rig_create(changed_square(c), N, sites, alpha,
                        (callbacks){objective_evaluate, objective_product, &g});
    r->tolerance = 1e-6 * c.length * c.length;
    rig_set(r, how.method, how.hessian);
    rig_set_bounds(r, NULL, bounded ? upper : NULL);
    ASSERT_OK(otreg_transport_set_weights(r->transport, psi));
    rig_assert_solves(r);

    outcome result;
    ASSERT_OK(otreg_solver_get_iterations(r->solver, &result.steps));
    ASSERT_OK(otreg_transport_get_masses(r->transport, result.shares));
    for (int32_t i = 0; i < N; i++) {
        result.shares[i] /= mass;
    }
    rig_destroy(r);
    objective_destroy(&g);
    free(sites);
    return result;
}

START_TEST(shifts_and_scales_change_neither_solution_nor_steps)
{
    bool bounded = _i == N_WAYS;
    way how = ways[bounded ? 0 : _i];
    outcome expected = solve_changed(identity, how, bounded);
    for (int k = 0; k < COUNT(changes); k++) {
        outcome found = solve_changed(changes[k], how, bounded);
        for (int32_t i = 0; i < N; i++) {
            ASSERT_NEAR(found.shares[i], expected.shares[i], 2e-6);
        }
        /* The paper's methods damp an offset like any other part of r. */
        if (changes[k].offset == 0 || how.method == OTREG_METHOD_AUTO) {
            ASSERT_NEAR(found.steps, expected.steps, 2 + expected.steps / 4.0);
        }
    }
}
END_TEST

/* Large enough for every pass to have several blocks. */
START_TEST(any_number_of_threads_gives_the_same_bits)
{
    recipe what = {.side = 70,
                   .alpha = 1,
                   .slope = 0.2,
                   .n_sensors = 12,
                   .sensor_loss = _i ? LOSS_SMOOTH_ABSOLUTE : LOSS_SQUARE};
    double *psi[2];
    for (int k = 0; k < 2; k++) {
        rig *r = sample_create(what, OTREG_METHOD_AUTO, FORM_PRODUCTS);
        ASSERT_OK(otreg_transport_set_threads(r->transport, 1 + 2 * k));
        ASSERT_OK(otreg_solver_set_model_memory(r->solver, _i * INT64_C(64) * r->n));
        rig_assert_solves(r);
        psi[k] = rig_weights(r);
        sample_destroy(r);
    }
    ck_assert_mem_eq(psi[0], psi[1], sizeof(double) * (size_t)(what.side * what.side));
    free(psi[0]);
    free(psi[1]);
}
END_TEST

static void *solve_densely(void *unused)
{
    rig *r = sample_create(sensors_recipe, OTREG_METHOD_NEWTON, FORM_DENSE);
    rig_assert_solves(r);
    sample_destroy(r);
    return unused;
}

START_TEST(a_dense_hessian_fits_a_small_stack)
{
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    ck_assert_int_eq(pthread_attr_setstacksize(&attributes, 1 << 20), 0);
    ck_assert_int_eq(pthread_create(&thread, &attributes, solve_densely, NULL), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_dense_hessian_fits_a_small_stack);
    tcase_add_loop_test(tests, shifts_and_scales_change_neither_solution_nor_steps, 0, N_WAYS + 1);
    tcase_add_loop_test(tests, any_number_of_threads_gives_the_same_bits, 0, 2);
}
