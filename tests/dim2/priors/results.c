#include "results.h"

#include "support/random.h"
#include "support/test.h"

#include <stdlib.h>

double *random_points(int32_t n, double low, double high)
{
    double *points = test_allocate(2 * (size_t)n, sizeof *points);
    uint64_t state = (uint64_t)n;
    for (int32_t k = 0; k < 2 * n; k++) {
        points[k] = random_real(&state, low, high);
    }
    return points;
}

cell_results results_of(otreg_prior *prior, int32_t n_sites, const double *sites, int32_t threads)
{
    cell_results results = {n_sites, 0, test_allocate((size_t)n_sites, sizeof(double)),
                            test_allocate((size_t)n_sites, sizeof(double))};
    double *vector = random_points(n_sites, -1, 1);
    otreg_transport *transport;
    ASSERT_OK(otreg_transport_create(prior, n_sites, sites, &transport));
    ASSERT_OK(otreg_transport_set_threads(transport, threads));
    ASSERT_OK(otreg_transport_get_masses(transport, results.masses));
    ASSERT_OK(otreg_transport_get_cost(transport, &results.cost));
    ASSERT_OK(otreg_transport_apply_theta(transport, vector, results.product));
    double total, sum = 0;
    ASSERT_OK(otreg_prior_get_mass(prior, &total));
    for (int32_t i = 0; i < n_sites; i++) {
        sum += results.masses[i];
    }
    ASSERT_NEAR(sum, total, 1e-12 * total);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
    free(vector);
    return results;
}

static void compare_and_free(int32_t n, double *a, double *b, double tolerance)
{
    double largest = 0;
    for (int32_t i = 0; i < n; i++) {
        largest = fmax(largest, fabs(b[i]));
    }
    for (int32_t i = 0; i < n; i++) {
        ASSERT_NEAR(a[i], b[i], tolerance * largest);
    }
    free(a);
    free(b);
}

void assert_same_results(cell_results a, cell_results b, double tolerance)
{
    ASSERT_NEAR(a.cost, b.cost, tolerance * b.cost);
    compare_and_free(a.n, a.masses, b.masses, tolerance);
    compare_and_free(a.n, a.product, b.product, tolerance);
}
