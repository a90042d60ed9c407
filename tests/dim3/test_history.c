/* Results have the same bits for any earlier weights and any number of threads. */
#include "layouts.h"
#include "support/random.h"
#include "support/test.h"

#include <stdbool.h>
#include <stdlib.h>

typedef struct results {
    double cost, *masses;
    const int32_t *row_start, *columns;
    const double *values;
} results;

static results compute(otreg_transport *transport, int32_t n, const double *weights)
{
    results found = {.masses = test_allocate((size_t)n, sizeof(double))};
    ASSERT_OK(otreg_transport_set_weights(transport, weights));
    ASSERT_OK(otreg_transport_get_masses(transport, found.masses));
    ASSERT_OK(otreg_transport_get_cost(transport, &found.cost));
    ASSERT_OK(
        otreg_transport_get_theta(transport, &found.row_start, &found.columns, &found.values));
    return found;
}

static bool same_bits(const void *a, const void *b, int32_t count, size_t size)
{
    return memcmp(a, b, (size_t)count * size) == 0;
}

static bool is_symmetric(results of, int32_t n)
{
    bool symmetric = true;
    for (int32_t i = 0; i < n; i++) {
        for (int32_t k = of.row_start[i]; k < of.row_start[i + 1]; k++) {
            int32_t j = of.columns[k], back = of.row_start[j];
            while (back + 1 < of.row_start[j + 1] && of.columns[back] != i) {
                back++;
            }
            symmetric &= of.columns[back] == i && of.values[back] == of.values[k];
        }
    }
    return symmetric;
}

static void assert_as_if_new(otreg_transport *used, const otreg_prior *prior, int32_t n,
                             const double *sites, const double *weights)
{
    otreg_transport *fresh;
    ASSERT_OK(otreg_transport_create(prior, n, sites, &fresh));
    results a = compute(used, n, weights), b = compute(fresh, n, weights);
    ck_assert(a.cost == b.cost && same_bits(a.masses, b.masses, n, sizeof(double)));
    ck_assert(same_bits(a.row_start, b.row_start, n + 1, sizeof(int32_t)));
    ck_assert(same_bits(a.columns, b.columns, a.row_start[n], sizeof(int32_t)));
    ck_assert(same_bits(a.values, b.values, a.row_start[n], sizeof(double)));
    ck_assert(is_symmetric(a, n));
    double total = 0;
    for (int32_t i = 0; i < n; i++) {
        total += a.masses[i];
    }
    ASSERT_NEAR(total, 8, 1e-11);
    free(a.masses);
    free(b.masses);
    otreg_transport_destroy(fresh);
}

/* Each kind of weights is followed by a small change of it, which is repaired and not rebuilt. */
START_TEST(earlier_weights_and_threads_leave_no_trace)
{
    uint64_t state = (uint64_t)_i;
    const int32_t m = _i == SITES_RANDOM || _i == SITES_GRID ? 17 : _i == SITES_SKEW_LINES ? 6 : 8;
    const size_t most = (size_t)m * (size_t)m * (size_t)m;
    double *sites = test_allocate(5 * most, sizeof *sites), *weights = sites + 3 * most;
    double *change = weights + most;
    int32_t n = lay_out_sites(_i, m, &state, sites);
    otreg_prior *prior;
    otreg_transport *used;
    ASSERT_OK(otreg_prior_create_polyhedron(8, cube_corners, 1, &prior));
    ASSERT_OK(otreg_transport_create(prior, n, sites, &used));
    for (int kind = 0; kind < N_WEIGHT_LAYOUTS; kind++) {
        ASSERT_OK(otreg_transport_set_threads(used, 2 + kind % 3));
        lay_out_weights(kind, n, sites, &state, weights);
        assert_as_if_new(used, prior, n, sites, weights);
        lay_out_weights(kind % 2 ? WEIGHTS_SMALL : WEIGHTS_BINARY, n, sites, &state, change);
        for (int32_t i = 0; i < n; i++) {
            weights[i] += kind % 2 || random_integer(&state, 0, 30) == 0 ? change[i] : 0;
        }
        assert_as_if_new(used, prior, n, sites, weights);
    }
    otreg_transport_destroy(used);
    otreg_prior_destroy(prior);
    free(sites);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, earlier_weights_and_threads_leave_no_trace, 0, N_SITE_LAYOUTS);
}
