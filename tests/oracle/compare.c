#include "compare.h"

#include "support/test.h"

#include <float.h>
#include <stdlib.h>

static void expect_near(const char *label, const char *name, int32_t i, int32_t j, double actual,
                        double expected, double tolerance)
{
    if (!(fabs(actual - expected) <= tolerance)) {
        ck_abort_msg("%s: %s (%d, %d) is %.17g, not within %g of %.17g", label, name, i, j, actual,
                     tolerance, expected);
    }
}

static void compare_cells(otreg_transport *transport, const oracle_integrals *exact,
                          oracle_sites sites, double tolerance, const char *label)
{
    double *masses = test_allocate((size_t)sites.n, sizeof *masses);
    double *centroids = test_allocate(2 * (size_t)sites.n, sizeof *centroids);
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    ASSERT_OK(otreg_transport_get_centroids(transport, centroids));
    for (int32_t i = 0; i < sites.n; i++) {
        double mass = exact->masses[i];
        bool both_have_mass = mass > 0 && masses[i] > 0;
        expect_near(label, "mass", i, 0, masses[i], mass, both_have_mass * tolerance * exact->mass);
        const double *centroid = &exact->centroids[2 * i];
        double rounding = 8 * DBL_EPSILON * hypot(centroid[0], centroid[1]);
        double reach = mass > 0 ? tolerance * exact->diameter * (exact->mass / mass) + rounding : 0;
        for (int32_t axis = 0; axis < 2; axis++) {
            expect_near(label, "centroid", i, axis, centroids[2 * i + axis], centroid[axis], reach);
        }
    }
    free(masses);
    free(centroids);
}

static void compare_theta(otreg_transport *transport, const oracle_integrals *exact, int32_t n,
                          double tolerance, const char *label)
{
    const int32_t *row_start;
    const int32_t *columns;
    const double *values;
    ASSERT_OK(otreg_transport_get_theta(transport, &row_start, &columns, &values));
    double scale = exact->mass / exact->diameter / exact->diameter;
    for (int32_t i = 0; i < n; i++) {
        int32_t k = row_start[i];
        for (int32_t j = 0; j < n; j++) {
            double actual = k < row_start[i + 1] && columns[k] == j ? values[k++] : 0;
            double expected = exact->theta[i * n + j];
            bool both_have_mass = exact->masses[i] > 0 && exact->masses[j] > 0;
            expect_near(label, "Theta", i, j, actual, expected,
                        both_have_mass * tolerance * (fabs(expected) + scale));
        }
        expect_near(label, "the end of the sorted row", i, 0, k, row_start[i + 1], 0);
    }
}

void assert_matches_oracle(otreg_transport *transport, const oracle_prior *prior,
                           oracle_sites sites, double tolerance, const char *label)
{
    double *zeros = test_allocate((size_t)sites.n, sizeof *zeros);
    const double *weights = sites.weights ? sites.weights : zeros;
    ASSERT_OK(sites.weights_are_xi ? otreg_transport_set_xi(transport, weights)
                                   : otreg_transport_set_weights(transport, weights));
    free(zeros);

    oracle_integrals exact = oracle_integrate(prior, sites);
    compare_cells(transport, &exact, sites, tolerance, label);
    double cost;
    ASSERT_OK(otreg_transport_get_cost(transport, &cost));
    expect_near(label, "W", 0, 0, cost, exact.cost, tolerance * exact.cost);
    compare_theta(transport, &exact, sites.n, tolerance, label);
    oracle_integrals_release(&exact);
}
