/* Match and the solver in a periodic box. */
#include "support/random.h"
#include "torus.h"

#include <stdlib.h>

static const torus shapes[] = {
    {2, {1, 1}, {0, 0}, {1, 1}, UNIFORM},          {2, {1, 0}, {0, 0}, {1, 1}, STEPPED},
    {2, {1, 1}, {0, 0}, {1, 1}, WITH_GAP},         {2, {1, 1}, {0, 0}, {1, 1}, TRIANGLE},
    {3, {1, 1, 1}, {0, 0, 0}, {1, 1, 1}, UNIFORM},
};

static double mass_of(const torus *shape)
{
    otreg_prior *prior = torus_prior(shape);
    double mass;
    ASSERT_OK(otreg_prior_get_mass(prior, &mass));
    otreg_prior_destroy(prior);
    return mass;
}

typedef enum layout { ONE, TWO, SCATTERED, CLUSTER_ON_A_CORNER, CENTRES, N_LAYOUTS } layout;

static double *lay_out(const torus *shape, layout kind, uint64_t *random, int32_t *n)
{
    if (kind == CENTRES) {
        return grid_sites(shape, shape->dimension == 2 ? 16 : 6, 0.5, n);
    }
    *n = kind == ONE ? 1 : kind == TWO ? 2 : 300;
    double *sites = draw_sites(shape, *n, random);
    for (int32_t k = 0; kind == CLUSTER_ON_A_CORNER && k < shape->dimension * *n; k++) {
        sites[k] = floor(sites[k]) + random_real(random, -0.05, 0.02);
    }
    return sites;
}

START_TEST(a_match_meets_its_targets)
{
    const torus *shape = &shapes[_i / N_LAYOUTS];
    uint64_t random = (uint64_t)_i;
    int32_t n;
    double *sites = lay_out(shape, _i % N_LAYOUTS, &random, &n), targets[300], masses[300], sum = 0;
    for (int32_t i = 0; i < n; i++) {
        sum += targets[i] = i % 7 == 6 ? 0 : random_real(&random, 1, 3);
    }
    const double mass = mass_of(shape);
    for (int32_t i = 0; i < n; i++) {
        targets[i] *= mass / sum;
    }
    otreg_transport *transport = torus_transport(shape, n, sites);
    ASSERT_OK(otreg_transport_match(transport, targets, 1e-8));
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    for (int32_t i = 0; i < n; i++) {
        ASSERT_NEAR(masses[i], targets[i], targets[i] > 0 ? 1e-8 * mass / n : 0);
    }
    otreg_transport_destroy(transport);
    free(sites);
}
END_TEST

/* Two strips of the circle, each centred on its site. */
START_TEST(opposite_sites_cost_what_their_strips_do)
{
    otreg_transport *transport =
        torus_transport(&shapes[0], 2, (double[]){0.875, 0.3, -5.625, 7.3});
    ASSERT_OK(otreg_transport_match(transport, (double[]){1.5 * 0.8, 1.5 * 0.2}, 1e-12));
    double cost;
    ASSERT_OK(otreg_transport_get_cost(transport, &cost));
    ASSERT_NEAR(cost, 1.5 * (pow(0.8, 3) + pow(0.2, 3) + 1) / 12, 1e-11);
    otreg_transport_destroy(transport);
}
END_TEST

/* g = n |u - wanted|^2 / 2 */
static int distance_to(int32_t n, const double *u, double *g, double *gradient, void *wanted)
{
    *g = 0;
    for (int32_t i = 0; i < n; i++) {
        double difference = u[i] - ((const double *)wanted)[i];
        gradient[i] = n * difference;
        *g += n * difference * difference / 2;
    }
    return 0;
}

static int scale_by_n(int32_t n, const double *u, const double *v, double *product, void *user)
{
    (void)u;
    (void)user;
    for (int32_t i = 0; i < n; i++) {
        product[i] = n * v[i];
    }
    return 0;
}

static double solve(const torus *shape, int32_t n, const double *sites, double *wanted, int variant)
{
    otreg_transport *transport = torus_transport(shape, n, sites);
    otreg_solver *solver;
    ASSERT_OK(otreg_solver_create(transport, 2, distance_to, wanted, &solver));
    double *upper = test_allocate((size_t)n, sizeof *upper), objective;
    for (int32_t i = 0; i < n; i++) {
        upper[i] = 1.6 * 1.5 / n;
    }
    if (variant == 1) {
        ASSERT_OK(otreg_solver_set_hessian_product(solver, scale_by_n));
        ASSERT_OK(otreg_solver_set_method(solver, OTREG_METHOD_NEWTON));
    } else if (variant == 2) {
        ASSERT_OK(otreg_solver_set_bounds(solver, NULL, upper));
    }
    ASSERT_OK(otreg_solver_solve(solver));
    ASSERT_OK(otreg_solver_get_objective(solver, &objective));
    otreg_solver_destroy(solver);
    otreg_transport_destroy(transport);
    free(upper);
    return objective;
}

/* A uniform torus has no special place, so the optimum does not see where the box is cut. */
START_TEST(a_solve_does_not_depend_on_the_seam)
{
    const torus *shape = &shapes[_i < 3 ? 0 : 4];
    const int32_t n = 150, d = shape->dimension;
    uint64_t random = 11;
    double *sites = draw_sites(shape, n, &random), wanted[150];
    for (int32_t i = 0; i < n; i++) {
        wanted[i] = (1.5 + 3 * cos(2 * M_PI * sites[d * i])) / n;
    }
    double objective = solve(shape, n, sites, wanted, _i % 3);
    for (int32_t k = 0; k < d * n; k++) {
        sites[k] += 0.37 + 0.21 * (k % d);
    }
    ASSERT_NEAR(solve(shape, n, sites, wanted, _i % 3), objective, 1e-7 * objective);
    free(sites);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_match_meets_its_targets, 0, COUNT(shapes) * N_LAYOUTS);
    tcase_add_test(tests, opposite_sites_cost_what_their_strips_do);
    tcase_add_loop_test(tests, a_solve_does_not_depend_on_the_seam, 0, 6);
}
