/* Every kind of prior serves every method. */
#include "specimen.h"
#include "support/test.h"

enum { FUNCTION = N_KINDS, N = 9 };

static int slope(int32_t n, const double *points, double *density, void *user)
{
    (void)user;
    for (int32_t k = 0; k < n; k++) {
        density[k] = exp(points[2 * k] / GRID);
    }
    return 0;
}

static otreg_transport *transport_of_kind(int kind, double *total)
{
    uint64_t state = 5;
    prior_specimen specimen = random_prior(&state, kind == FUNCTION ? POLYGON : kind);
    otreg_prior *prior = create_prior(&specimen);
    if (kind == FUNCTION) {
        otreg_prior *domain = prior;
        ASSERT_OK(otreg_prior_create_function(domain, slope, NULL, 1, &prior));
        otreg_prior_destroy(domain);
    }
    double sites[2 * N];
    for (int i = 0; i < N; i++) {
        sites[2 * i] = 3 + 0.3 * i * cos(2.4 * i);
        sites[2 * i + 1] = 3 + 0.3 * i * sin(2.4 * i);
    }
    otreg_transport *transport;
    ASSERT_OK(otreg_transport_create(prior, N, sites, &transport));
    ASSERT_OK(otreg_prior_get_mass(prior, total));
    otreg_prior_destroy(prior);
    return transport;
}

START_TEST(theta_is_the_derivative_of_the_masses)
{
    double total, xi[N], direction[N], product[N], masses[2][N];
    otreg_transport *transport = transport_of_kind(_i, &total);
    ASSERT_OK(otreg_transport_get_xi(transport, xi));
    for (int i = 0; i < N; i++) {
        direction[i] = sin(i * i);
    }
    ASSERT_OK(otreg_transport_apply_theta(transport, direction, product));
    const double step = 1e-6;
    for (int side = 0; side < 2; side++) {
        double moved[N];
        for (int i = 0; i < N; i++) {
            moved[i] = xi[i] + (side ? step : -step) * direction[i];
        }
        ASSERT_OK(otreg_transport_set_xi(transport, moved));
        ASSERT_OK(otreg_transport_get_masses(transport, masses[side]));
    }
    for (int i = 0; i < N; i++) {
        ASSERT_NEAR(product[i], (masses[1][i] - masses[0][i]) / (2 * step), 1e-8 * total);
    }
    otreg_transport_destroy(transport);
}
END_TEST

START_TEST(match_reaches_equal_masses)
{
    double total, wanted[N], masses[N];
    otreg_transport *transport = transport_of_kind(_i, &total);
    for (int i = 0; i < N; i++) {
        wanted[i] = total / N;
    }
    ASSERT_OK(otreg_transport_match(transport, wanted, 1e-10));
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    for (int i = 0; i < N; i++) {
        ASSERT_NEAR(masses[i], wanted[i], 1e-10 * wanted[i]);
    }
    otreg_transport_destroy(transport);
}
END_TEST

/* g = |u|^2 / 2 */
static int fee(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    (void)user;
    *g = 0;
    for (int32_t i = 0; i < n; i++) {
        *g += u[i] * u[i] / 2;
        gradient[i] = u[i];
    }
    return 0;
}

static int fee_product(int32_t n, const double *u, const double *v, double *product, void *user)
{
    (void)u;
    (void)user;
    memcpy(product, v, (size_t)n * sizeof *v);
    return 0;
}

/* At the optimum r = u / alpha + psi / 2 vanishes. */
START_TEST(each_method_finds_the_optimum)
{
    const double alpha = 5;
    for (int method = OTREG_METHOD_AUTO; method <= OTREG_METHOD_FIXED_POINT; method++) {
        double total, masses[N], psi[N];
        otreg_transport *transport = transport_of_kind(_i, &total);
        otreg_solver *solver;
        ASSERT_OK(otreg_solver_create(transport, alpha, fee, NULL, &solver));
        ASSERT_OK(otreg_solver_set_hessian_product(solver, fee_product));
        ASSERT_OK(otreg_solver_set_method(solver, method));
        ASSERT_OK(otreg_solver_set_tolerance(solver, 1e-6));
        ASSERT_OK(otreg_solver_solve(solver));
        ASSERT_OK(otreg_transport_get_masses(transport, masses));
        ASSERT_OK(otreg_transport_get_weights(transport, psi));
        for (int i = 0; i < N; i++) {
            ASSERT_NEAR(masses[i] / alpha + psi[i] / 2, 0, 1e-6);
        }
        otreg_solver_destroy(solver);
        otreg_transport_destroy(transport);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, theta_is_the_derivative_of_the_masses, 0, FUNCTION + 1);
    tcase_add_loop_test(tests, match_reaches_equal_masses, 0, FUNCTION + 1);
    tcase_add_loop_test(tests, each_method_finds_the_optimum, 0, FUNCTION + 1);
}
