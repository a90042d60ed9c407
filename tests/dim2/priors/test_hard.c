/* Every kind of prior against the oracle, where rounding is at its worst. EFFORT scales the seeds.
 */
#include "specimen.h"
#include "support/random.h"
#include "support/test.h"

#include <stdlib.h>

static const double tolerance = 1e-11;

/* x becomes offset + scale x, and y becomes offset + scale (slant x + squeeze y). */
typedef struct distortion {
    double offset, scale, slant, squeeze;
    bool squeezes_sites;
} distortion;

static const distortion distortions[] = {
    {-0.3, 0.1, 0, 1, true},      /* decimals: each tie is missed by an ulp */
    {5e6 + 0.1, 0.7, 0, 1, true}, /* map coordinates */
    {0, 1e-9, 0, 1, true},        /* units */
    {0, 1e9 / 3, 0, 1, true},     {0, 1e-50, 0, 1, true},      /* near the limits of range */
    {0, 1e50, 0, 1, true},        {0, 1, 0, 1e-9, true},       /* a sliver, with its sites in it */
    {0, 1, 0, 1e-9, false},                                    /* and around it */
    {0.1, 1, 0.7, 1e-9, true},                                 /* a slanted one */
    {0.1, 1, 0.7, 1e-9, false},   {5e6, 0.7, 0.3, 1e-4, true}, /* on a map */
};

static void distort(distortion by, int32_t n, double *points)
{
    for (int32_t k = 0; k < n; k++) {
        double x = points[2 * k], y = points[2 * k + 1];
        points[2 * k] = by.offset + by.scale * x;
        points[2 * k + 1] = by.offset + by.scale * (by.slant * x + by.squeeze * y);
    }
}

static void check(const prior_specimen *prior, const site_specimen *sites, int seed)
{
    otreg_transport *transport = create_transport(prior, sites);
    check_transport(transport, prior, sites, tolerance, seed);
    otreg_transport_destroy(transport);
}

static void draw_psi(uint64_t *state, site_specimen *sites, double unit)
{
    int32_t range = random_integer(state, 0, 1) * 2;
    for (int32_t i = 0; i < sites->n; i++) {
        sites->weights[i] = unit * random_integer(state, -range, range);
    }
}

START_TEST(distorted_problems)
{
    for (int seed = 0; seed < EFFORT * 2 * COUNT(distortions); seed++) {
        uint64_t state = (uint64_t)seed;
        distortion by = distortions[seed % COUNT(distortions)];
        prior_specimen prior = random_prior(&state, _i);
        site_specimen sites = random_sites(&state, 9);
        by.slant = prior.kind == IMAGE ? 0 : by.slant;
        distort(by, prior.n_points, prior.points);
        by.squeeze = by.squeezes_sites ? by.squeeze : 1;
        distort(by, sites.n, sites.at);
        draw_psi(&state, &sites, by.scale * by.scale);
        check(&prior, &sites, seed);
    }
}
END_TEST

/* One far site gets about the weight at which its cell reaches a grid point. Then a sliver of a
 * cell may hold most of the cost. */
START_TEST(a_site_far_away)
{
    for (int seed = 0; seed < EFFORT * 6; seed++) {
        uint64_t state = (uint64_t)seed;
        prior_specimen prior = random_prior(&state, _i);
        site_specimen sites = random_sites(&state, 6);
        double distance = pow(10, random_integer(&state, 3, 14));
        double *far = &sites.at[2 * sites.n];
        far[0] = distance;
        far[1] = distance * random_integer(&state, -1, 1);
        double x = far[0] - GRID + random_integer(&state, 0, 2), y = far[1] - GRID;
        sites.weights[sites.n++] = x * x + y * y;
        check(&prior, &sites, seed);
    }
}
END_TEST

START_TEST(all_sites_far_away)
{
    for (int seed = 0; seed < EFFORT * 3; seed++) {
        uint64_t state = (uint64_t)seed;
        prior_specimen prior = random_prior(&state, _i);
        site_specimen sites = random_sites(&state, 9);
        double distance = pow(10, random_integer(&state, 3, 12));
        for (int32_t i = 0; i < sites.n; i++) {
            double x = sites.at[2 * i], y = sites.at[2 * i + 1];
            sites.weights[i] = (x * x + y * y) / 2; /* a shift of all sites keeps the cells of xi */
            sites.at[2 * i] += distance;
        }
        sites.weights_are_xi = true;
        check(&prior, &sites, seed);
    }
}
END_TEST

/* A cluster around a grid point, 1e-6 or some ulps wide, with a huge common weight. */
START_TEST(sites_close_together)
{
    for (int seed = 0; seed < EFFORT * 4; seed++) {
        uint64_t state = (uint64_t)seed;
        prior_specimen prior = random_prior(&state, _i);
        site_specimen sites = random_sites(&state, 12);
        double step = random_integer(&state, 0, 1) ? 1e-6 : 0x1p-50;
        double centre = random_integer(&state, 2, 4);
        for (int32_t c = 0; c < 2 * sites.n; c++) {
            sites.at[c] = centre + (2 * sites.at[c] - GRID) * step;
            sites.weights[c / 2] = 1e30;
        }
        check(&prior, &sites, seed);
    }
}
END_TEST

/* The cell in the middle of a ring has so many edges that it is halved before it is cut. */
START_TEST(a_cell_with_many_edges)
{
    for (int seed = 0; seed < (EFFORT + 4) / 5; seed++) {
        uint64_t state = (uint64_t)seed;
        prior_specimen prior = random_prior(&state, _i);
        site_specimen sites = {.n = 25, .at = {3, 3}};
        for (int32_t i = 1; i < sites.n; i++) {
            sites.at[2 * i] = 3 + round(256 * cos(i * M_PI / 12)) / 64;
            sites.at[2 * i + 1] = 3 + round(256 * sin(i * M_PI / 12)) / 64;
        }
        check(&prior, &sites, seed);
    }
}
END_TEST

/* Rings of triangles, and sites, that shrink tenfold towards a point, down to 1e-9. */
START_TEST(a_graded_mesh)
{
    for (int seed = 0; seed < EFFORT; seed++) {
        uint64_t state = (uint64_t)seed;
        prior_specimen mesh = random_prior(&state, _i);
        site_specimen sites = {.n = 10};
        mesh.n_points = 30;
        mesh.n_triangles = 0;
        for (int32_t k = 0; k < mesh.n_points; k++) {
            div_t place = div(k, 3);
            double radius = pow(10, -place.quot), angle = place.rem * 2 * M_PI / 3;
            mesh.points[2 * k] = 0.3 + radius * cos(angle);
            mesh.points[2 * k + 1] = 0.7 + radius * sin(angle);
            sites.at[2 * place.quot] = 0.3 + radius * random_real(&state, -1, 1);
            sites.at[2 * place.quot + 1] = 0.7 + radius * random_real(&state, -1, 1);
            if (place.quot > 0) {
                int32_t next = k - place.rem + (place.rem + 1) % 3;
                int32_t both[] = {k, next, k - 3, next, next - 3, k - 3};
                memcpy(&mesh.triangles[3 * mesh.n_triangles], both, sizeof both);
                mesh.n_triangles += 2;
            }
        }
        check(&mesh, &sites, seed);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, distorted_problems, 0, N_KINDS);
    tcase_add_loop_test(tests, a_site_far_away, 0, N_KINDS);
    tcase_add_loop_test(tests, all_sites_far_away, 0, N_KINDS);
    tcase_add_loop_test(tests, sites_close_together, 0, N_KINDS);
    tcase_add_loop_test(tests, a_graded_mesh, MESH, TRIANGLES + 1);
    tcase_add_loop_test(tests, a_cell_with_many_edges, 0, N_KINDS);
}
