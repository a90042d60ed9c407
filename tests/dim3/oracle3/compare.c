#include "compare.h"

#include "oracle/exact.h"
#include "support/test.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

static char fault[256];

/* Keeps the first fault. */
static void expect(const char *name, int32_t i, int32_t j, double actual, double expected,
                   double tolerance)
{
    if (!fault[0] && !(fabs(actual - expected) <= tolerance)) {
        snprintf(fault, sizeof fault, "%s (%d, %d) is %.17g, not within %g of %.17g", name, i, j,
                 actual, tolerance, expected);
    }
}

static bool succeeds(otreg_status status)
{
    if (!fault[0] && status != OTREG_OK) {
        snprintf(fault, sizeof fault, "status %d: %s", (int)status, otreg_last_error());
    }
    return status == OTREG_OK;
}

static void compare_cells(const oracle_integrals *exact, int32_t n, const double *masses,
                          const double *centroids, double tolerance)
{
    for (int32_t i = 0; i < n; i++) {
        double mass = exact->masses[i], error = tolerance * exact->mass;
        expect("mass", i, 0, masses[i], mass, mass > 0 && masses[i] > 0 ? error : 0);
        for (int32_t axis = 0; axis < 3; axis++) {
            double expected = exact->centroids[3 * i + axis];
            expect("centroid", i, axis, centroids[3 * i + axis], expected,
                   mass > 0 ? error / mass * exact->diameter + 8 * DBL_EPSILON * fabs(expected)
                            : 0);
        }
    }
}

static void compare_theta(otreg_transport *transport, const oracle_integrals *exact, int32_t n,
                          double tolerance)
{
    const int32_t *row_start, *columns;
    const double *values;
    if (!succeeds(otreg_transport_get_theta(transport, &row_start, &columns, &values))) {
        return;
    }
    double scale = exact->mass / exact->diameter / exact->diameter;
    for (int32_t i = 0; i < n; i++) {
        int32_t k = row_start[i];
        for (int32_t j = 0; j < n; j++) {
            double expected = exact->theta[i * n + j];
            expect("Theta", i, j, k < row_start[i + 1] && columns[k] == j ? values[k++] : 0,
                   expected, expected == 0 ? 0 : tolerance * (fabs(expected) + scale));
        }
        expect("the end of the sorted row", i, 0, k, row_start[i + 1], 0);
    }
}

const char *oracle3_find_fault(otreg_transport *transport, const oracle3_prior *prior,
                               oracle_sites sites, double tolerance)
{
    fault[0] = 0;
    size_t n = (size_t)sites.n;
    double cost, *values = exact_resize(NULL, 4 * n, sizeof *values);
    for (size_t i = 0; i < n; i++) {
        values[i] = sites.weights ? sites.weights[i] : 0;
    }
    if (succeeds(sites.weights_are_xi ? otreg_transport_set_xi(transport, values)
                                      : otreg_transport_set_weights(transport, values)) &&
        succeeds(otreg_transport_get_masses(transport, values)) &&
        succeeds(otreg_transport_get_centroids(transport, values + n)) &&
        succeeds(otreg_transport_get_cost(transport, &cost))) {
        oracle_integrals exact = oracle3_integrate(prior, sites);
        compare_cells(&exact, sites.n, values, values + n, tolerance);
        expect("W", 0, 0, cost, exact.cost, tolerance * exact.cost);
        compare_theta(transport, &exact, sites.n, tolerance);
        oracle_integrals_release(&exact);
    }
    free(values);
    return fault[0] ? fault : NULL;
}

void assert_matches_oracle3(otreg_transport *transport, const oracle3_prior *prior,
                            oracle_sites sites, double tolerance, const char *label)
{
    const char *found = oracle3_find_fault(transport, prior, sites, tolerance);
    ck_assert_msg(!found, "%s: %s", label, found);
}
