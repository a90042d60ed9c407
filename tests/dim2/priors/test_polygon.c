/* The way of listing a polygon does not matter. test_rings.c tries which ones are taken. */
#include "results.h"
#include "specimen.h"
#include "support/random.h"
#include "support/test.h"

#include <stdlib.h>

/* From another vertex, perhaps backwards, with repeats and midpoints, and closed. */
static prior_specimen relisted(uint64_t *state, const prior_specimen *clean)
{
    prior_specimen messy = *clean;
    int32_t n = clean->n_points, step = random_integer(state, 0, 1) ? 1 : n - 1;
    int32_t vertex = random_integer(state, 0, n - 1);
    double *next = messy.points;
    for (int32_t k = 0; k <= n; k++, vertex = (vertex + step) % n) {
        const double *a = &clean->points[2 * vertex],
                     *b = &clean->points[2 * ((vertex + step) % n)];
        *next++ = a[0];
        *next++ = a[1];
        if (k < n && random_integer(state, 0, 1)) {
            double share = random_integer(state, 0, 2) / 4.0;
            *next++ = a[0] + share * (b[0] - a[0]);
            *next++ = a[1] + share * (b[1] - a[1]);
        }
    }
    messy.n_points = (int32_t)(next - messy.points) / 2;
    return messy;
}

START_TEST(an_unclean_list_gives_the_same_bits)
{
    for (int seed = 0; seed < 200; seed++) {
        uint64_t state = (uint64_t)seed;
        prior_specimen clean = random_prior(&state, seed % 2 ? POLYGON : CONVEX);
        ck_assert_int_lt(2 * clean.n_points, MAX_POINTS);
        prior_specimen messy = relisted(&state, &clean);
        site_specimen sites = random_sites(&state, 12);
        assert_same_results(results_of(create_prior(&messy), sites.n, sites.at, 1),
                            results_of(create_prior(&clean), sites.n, sites.at, 1), 0);
    }
}
END_TEST

/* Ragged rays put thousands of edges on the sweep line at once. The fan from the centre is the
 * same domain, made without the sweep. */
START_TEST(a_large_star_equals_its_fan)
{
    enum { N = 5000, N_SITES = 200 };
    double *points = test_allocate(2 * (N + 1), sizeof *points);
    double *ones = test_allocate(N + 1, sizeof *ones);
    int32_t *fan = test_allocate(3 * N, sizeof *fan);
    uint64_t state = 1;
    for (int32_t k = 0; k < N; k++) {
        double radius = random_real(&state, _i ? 0.99 : 0.3, 1);
        points[2 * k] = radius * cos(2 * M_PI * k / N);
        points[2 * k + 1] = radius * sin(2 * M_PI * k / N);
        memcpy(&fan[3 * k], (int32_t[]){N, k, (k + 1) % N}, 3 * sizeof *fan);
        ones[k] = 1;
    }
    ones[N] = nextafter(1, 2); /* keeps the mesh off the path for a constant density */
    otreg_prior *polygon, *mesh;
    ASSERT_OK(otreg_prior_create_polygon(N, points, 1, &polygon));
    ASSERT_OK(otreg_prior_create_mesh(N + 1, points, N, fan, ones, &mesh));
    double *sites = random_points(N_SITES, -1, 1);
    assert_same_results(results_of(polygon, N_SITES, sites, 1), results_of(mesh, N_SITES, sites, 1),
                        1e-11);
    free(points);
    free(ones);
    free(fan);
    free(sites);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_unclean_list_gives_the_same_bits);
    tcase_add_loop_test(tests, a_large_star_equals_its_fan, 0, 2);
}
