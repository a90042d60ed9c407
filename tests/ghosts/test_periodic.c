/* The cells of a periodic box. */
#include "support/random.h"
#include "torus.h"

#include <stdlib.h>

static const torus shapes[] = {
    {2, {1, 1}, {0, 0}, {1, 1}, UNIFORM},
    {2, {1, 0}, {-1, 3}, {1, 3.5}, UNIFORM},
    {2, {1, 1}, {0, 0}, {1, 0.75}, STEPPED},
    {2, {0, 1}, {0, 0}, {1, 1}, WITH_GAP},
    {2, {1, 1}, {0, 0}, {1, 1}, TRIANGLE},
    {3, {1, 1, 1}, {0, 0, 0}, {1, 1, 1}, UNIFORM},
    {3, {1, 0, 1}, {0, -1, 2}, {1, 0, 2.5}, STEPPED},
};

/* The few sites' cells meet themselves, and their neighbours several times. */
START_TEST(random_sites_match_the_oracle)
{
    const torus *shape = &shapes[_i];
    uint64_t random = (uint64_t)_i;
    const int32_t counts[] = {1, 2, shape->dimension == 2 ? 12 : 3};
    for (int c = 0; c < COUNT(counts); c++) {
        int32_t n = counts[c];
        double *sites = draw_sites(shape, n, &random), psi[12];
        otreg_transport *transport = torus_transport(shape, n, sites);
        for (int round = shape->dimension - 2; round < 2; round++) {
            for (int32_t i = 0; i < n; i++) {
                psi[i] = random_real(&random, 0, 0.15 * round);
            }
            assert_matches_copies(transport, shape, (oracle_sites){n, sites, psi, false});
        }
        otreg_transport_destroy(transport);
        free(sites);
    }
}
END_TEST

/* The centres' facets lie in the faces of the box, where the density jumps. */
START_TEST(grids_match_the_oracle)
{
    const torus *shape = &shapes[_i / 2];
    int32_t n;
    double *sites = grid_sites(shape, shape->dimension == 2 ? 4 : 2, _i % 2 * 0.5, &n);
    otreg_transport *transport = torus_transport(shape, n, sites);
    assert_matches_copies(transport, shape, (oracle_sites){n, sites, (double[16]){0}, false});
    otreg_transport_destroy(transport);
    free(sites);
}
END_TEST

/* Theta is the finite-difference Laplacian, however the period and the sites are rounded. */
START_TEST(any_grid_gives_the_stencil)
{
    uint64_t random = (uint64_t)_i;
    torus shape = {2 + (_i % 4 == 0), {1, 1, 1}, {0}, {0}, UNIFORM};
    const int32_t m = random_integer(&random, 3, 12), d = shape.dimension;
    double mass = 1.5;
    for (int axis = 0; axis < d; axis++) {
        shape.low[axis] = _i % 3 ? random_real(&random, -2, 2) : 0;
        shape.high[axis] = shape.low[axis] + (_i % 5 ? random_real(&random, 0.5, 2) : 1);
        mass *= width(&shape, axis) / m;
    }
    int32_t n;
    double *sites = grid_sites(&shape, m, _i % 7 ? 0.5 : 0, &n);
    otreg_transport *transport = torus_transport(&shape, n, sites);
    double *x = test_allocate(2 * (size_t)n, sizeof *x), *y = x + n;
    for (int32_t i = 0; i < n; i++) {
        x[i] = random_real(&random, 0, 1);
    }
    ASSERT_OK(otreg_transport_apply_theta(transport, x, y));
    for (int32_t i = 0; i < n; i++) {
        double expected = 0;
        for (int32_t axis = 0, step = 1; axis < d; axis++, step *= m) {
            int32_t at = i / step % m, first = i - at * step;
            double sum = x[first + (at + 1) % m * step] + x[first + (at + m - 1) % m * step];
            expected += mass * pow(m / width(&shape, axis), 2) * (sum - 2 * x[i]);
        }
        ASSERT_NEAR(y[i], expected, 1e-10);
    }
    otreg_transport_destroy(transport);
    free(sites);
    free(x);
}
END_TEST

/* Rough, or so smooth and large that cells lie up to half a period from their sites. */
static void draw_weights(int32_t n, int d, const double *sites, int round, uint64_t *random,
                         double *psi)
{
    const double size[] = {0, 0.02, 0.2, 0.002, 3};
    for (int32_t i = 0; i < n; i++) {
        double wave = sin(2 * M_PI * sites[d * i]) + cos(2 * M_PI * sites[d * i + d - 1] + 1);
        psi[i] = size[round] * (round == 3 ? random_real(random, 0, 1) : wave);
    }
}

static void find_masses_of_all_copies(const torus *shape, int32_t n, const double *sites,
                                      const double *psi, double *masses)
{
    const int32_t d = shape->dimension, n_all = (d == 2 ? 9 : 27) * n;
    double *at = test_allocate(4 * (size_t)n_all, sizeof *at), *values = at + 3 * n_all;
    for (int32_t k = 0; k < n_all; k++) {
        for (int32_t axis = 0, copy = k / n; axis < d; axis++, copy /= 3) {
            double x = sites[d * (k % n) + axis];
            at[d * k + axis] = x - floor(x) + copy % 3 - 1;
        }
        values[k] = psi[k % n];
    }
    torus plain = *shape;
    memset(plain.wrapped, 0, sizeof plain.wrapped);
    otreg_transport *transport = torus_transport(&plain, n_all, at);
    ASSERT_OK(otreg_transport_set_weights(transport, values));
    ASSERT_OK(otreg_transport_get_masses(transport, values));
    memset(masses, 0, (size_t)n * sizeof *masses);
    for (int32_t k = 0; k < n_all; k++) {
        masses[k % n] += values[k];
    }
    otreg_transport_destroy(transport);
    free(at);
}

/* Too many for the oracle, and enough for margins that must widen and narrow. */
START_TEST(many_sites_match_all_their_copies_whatever_came_before)
{
    const torus *shape = &shapes[(int[]){0, 4, 5}[_i]];
    enum { N = 1500 };
    uint64_t random = 7;
    double *sites = draw_sites(shape, N, &random), psi[N], masses[N], expected[N];
    otreg_transport *transport = torus_transport(shape, N, sites);
    ASSERT_OK(otreg_transport_set_threads(transport, 2));
    for (int round = 0; round < 5; round++) {
        draw_weights(N, shape->dimension, sites, round, &random, psi);
        ASSERT_OK(otreg_transport_set_weights(transport, psi));
        ASSERT_OK(otreg_transport_get_masses(transport, masses));
        find_masses_of_all_copies(shape, N, sites, psi, expected);
        for (int32_t i = 0; i < N; i++) {
            ASSERT_NEAR(masses[i], expected[i], expected[i] > 0 ? 1e-12 : 0);
        }
        otreg_transport *fresh = torus_transport(shape, N, sites);
        ASSERT_OK(otreg_transport_set_weights(fresh, psi));
        ASSERT_OK(otreg_transport_get_masses(fresh, expected));
        ck_assert_mem_eq(masses, expected, sizeof masses);
        otreg_transport_destroy(fresh);
    }
    otreg_transport_destroy(transport);
    free(sites);
}
END_TEST

START_TEST(xi_gives_the_cells_of_its_psi)
{
    enum { N = 20 };
    uint64_t random = 3;
    double *sites = draw_sites(&shapes[0], N, &random), values[N], masses[N], expected[N];
    otreg_transport *transport = torus_transport(&shapes[0], N, sites);
    draw_weights(N, 2, sites, 1, &random, values);
    ASSERT_OK(otreg_transport_set_weights(transport, values));
    ASSERT_OK(otreg_transport_get_masses(transport, expected));
    ASSERT_OK(otreg_transport_get_xi(transport, values));
    ASSERT_OK(otreg_transport_set_xi(transport, values));
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    for (int32_t i = 0; i < N; i++) {
        ASSERT_NEAR(masses[i], expected[i], 1e-12);
    }
    otreg_transport_destroy(transport);
    free(sites);
}
END_TEST

static double area_of(int32_t n, const double *xy)
{
    double sum = 0;
    for (int32_t k = 0, before = n - 1; k < n; before = k++) {
        sum += xy[2 * before] * xy[2 * k + 1] - xy[2 * k] * xy[2 * before + 1];
    }
    return sum / 2;
}

START_TEST(a_cell_is_whole_round_its_site_and_its_pieces_are_in_the_box)
{
    uint64_t random = 5;
    int32_t n = _i == 0 ? 1 : 30;
    double *sites =
        _i < 2 ? draw_sites(&shapes[0], n, &random) : grid_sites(&shapes[0], 4, 0.5, &n);
    double masses[30];
    otreg_transport *transport = torus_transport(&shapes[0], n, sites);
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    for (int32_t i = 0; i < n; i++) {
        int32_t count;
        const double *xy;
        const int32_t *across, *start;
        ASSERT_OK(otreg_transport_get_cell(transport, i, &count, &xy, &across));
        ASSERT_NEAR(1.5 * area_of(count, xy), masses[i], 1e-13);
        for (int32_t k = 0; k < count; k++) {
            ck_assert(across[k] >= 0 && across[k] < n);
            const double *a = &sites[2 * i], *b = &sites[2 * across[k]], *x = &xy[2 * k];
            ASSERT_NEAR(hypot(x[0] - a[0], x[1] - a[1]),
                        hypot(remainder(x[0] - b[0], 1), remainder(x[1] - b[1], 1)), 1e-13);
        }
        ASSERT_OK(otreg_transport_get_cell_pieces(transport, i, &count, &start, &xy));
        double area = 0;
        for (int32_t k = 0; k < count; k++) {
            area += area_of(start[k + 1] - start[k], xy + 2 * start[k]);
        }
        ASSERT_NEAR(1.5 * area, masses[i], 1e-13);
        for (int32_t k = 0; k < 2 * start[count]; k++) {
            ASSERT_NEAR(xy[k], 0.5, 0.5 + 1e-13);
        }
    }
    otreg_transport_destroy(transport);
    free(sites);
}
END_TEST

static double power(const torus *shape, const double *site, double psi, const double *point)
{
    double sum = -psi;
    for (int axis = 0; axis < shape->dimension; axis++) {
        double offset = point[axis] - site[axis];
        sum += pow(shape->wrapped[axis] ? remainder(offset, width(shape, axis)) : offset, 2);
    }
    return sum;
}

START_TEST(points_anywhere_go_to_the_least_power_of_moved_sites)
{
    enum { N = 200 };
    const torus *shape = &shapes[(int[]){0, 1, 5}[_i]];
    const int d = shape->dimension;
    uint64_t random = 9;
    double *before = draw_sites(shape, N, &random), *sites = draw_sites(shape, N, &random);
    double *points = draw_sites(shape, N, &random), psi[N];
    int32_t found[N];
    otreg_transport *transport = torus_transport(shape, N, before);
    draw_weights(N, d, sites, 1, &random, psi);
    ASSERT_OK(otreg_transport_set_weights(transport, psi));
    ASSERT_OK(otreg_transport_locate(transport, N, points, found));
    ASSERT_OK(otreg_transport_set_sites(transport, sites));
    memcpy(before + d, before, (size_t)d * sizeof *before);
    before[d] += width(shape, 0);
    ASSERT_REFUSED(otreg_transport_set_sites(transport, before),
                   "sites 0 and 1 coincide after wrapping");
    ASSERT_OK(otreg_transport_locate(transport, N, points, found));
    for (int32_t k = 0; k < N; k++) {
        ck_assert_int_ge(found[k], 0);
        double least = power(shape, sites + d * found[k], psi[found[k]], points + d * k);
        for (int32_t i = 0; i < N; i++) {
            ck_assert_double_ge(power(shape, sites + d * i, psi[i], points + d * k), least);
        }
    }
    otreg_transport_destroy(transport);
    free(before);
    free(sites);
    free(points);
}
END_TEST

static int give_two(int32_t n, const double *points, double *values, void *user)
{
    (void)points;
    (void)user;
    for (int32_t k = 0; k < n; k++) {
        values[k] = 2;
    }
    return 0;
}

START_TEST(a_function_on_a_periodic_domain_wraps_too)
{
    otreg_prior *domain = torus_prior(&shapes[0]), *prior;
    ASSERT_OK(otreg_prior_create_function(domain, give_two, NULL, 0.5, &prior));
    otreg_transport *transport;
    ASSERT_OK(otreg_transport_create(prior, 1, (double[]){0.1, 7}, &transport));
    double cost;
    ASSERT_OK(otreg_transport_get_cost(transport, &cost));
    ASSERT_NEAR(cost, 2.0 / 6, 1e-12);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
    otreg_prior_destroy(domain);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, random_sites_match_the_oracle, 0, COUNT(shapes));
    tcase_add_loop_test(tests, grids_match_the_oracle, 0, 2 * COUNT(shapes));
    tcase_add_loop_test(tests, any_grid_gives_the_stencil, 0, 60);
    tcase_add_loop_test(tests, many_sites_match_all_their_copies_whatever_came_before, 0, 3);
    tcase_add_loop_test(tests, points_anywhere_go_to_the_least_power_of_moved_sites, 0, 3);
    tcase_add_test(tests, a_function_on_a_periodic_domain_wraps_too);
    tcase_add_test(tests, xi_gives_the_cells_of_its_psi);
    tcase_add_loop_test(tests, a_cell_is_whole_round_its_site_and_its_pieces_are_in_the_box, 0, 3);
}
