/* Sites in general position, whose cells are integrated by the filters, against the oracle.
 * EFFORT scales the sizes. */
#include "oracle/compare.h"
#include "results.h"
#include "support/random.h"
#include "support/test.h"

#include <stdlib.h>

typedef enum density_kind { ROUGH, WITH_ZEROS, SPECKS, STEEP, CONSTANT, N_DENSITIES } density_kind;

static double draw_density(uint64_t *state, density_kind kind, int32_t k)
{
    double value = random_real(state, 0.1, 1);
    switch (kind) {
    case WITH_ZEROS:
        return value < 0.5 ? 0 : value;
    case SPECKS:
        return k % 97 == 5 ? value : 0;
    case STEEP:
        return pow(10, -40 * value);
    default:
        return kind == CONSTANT ? 2 : value;
    }
}

static void check(otreg_prior *prior, oracle_prior *oracle, int32_t n, const char *label)
{
    double *sites = random_points(n, -0.1, 1.1), *psi = random_points(n + 1, 0, 0.5 / n);
    otreg_transport *transport;
    ASSERT_OK(otreg_transport_create(prior, n, sites, &transport));
    assert_matches_oracle(transport, oracle, (oracle_sites){n, sites, psi, false}, 1e-11, label);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
    oracle_prior_destroy(oracle);
    free(sites);
    free(psi);
}

/* Cells of many blocks, of a few pixels, and within one; sizes that are no powers of two. */
START_TEST(images)
{
    static double pixels[53 * 37];
    const int32_t cases[][3] = {{EFFORT > 1 ? 53 : 29, EFFORT > 1 ? 37 : 21, 2},
                                {11, 7, 12},
                                {3, 2, 20},
                                {1, EFFORT > 1 ? 700 : 70, 3}};
    const double box[] = {0, 0.1, 1, 0.9};
    uint64_t state = (uint64_t)_i;
    for (int c = 0; c < COUNT(cases); c++) {
        int32_t n_columns = cases[c][0], n_rows = cases[c][1];
        for (int32_t k = 0; k < n_columns * n_rows; k++) {
            pixels[k] = draw_density(&state, _i, k);
        }
        otreg_prior *prior;
        ASSERT_OK(otreg_prior_create_image(n_columns, n_rows, pixels, box, &prior));
        check(prior, oracle_image(n_columns, n_rows, pixels, box), cases[c][2], "image");
    }
}
END_TEST

enum { SIDE = EFFORT > 1 ? 9 : 5, N_NODES = (SIDE + 1) * (SIDE + 1) };

/* A shaken grid, of which one square in 23 is a hole. Returns the number of triangles. */
static int32_t make_mesh(uint64_t *state, double *nodes, int32_t *triangles)
{
    int32_t n = 0;
    for (int32_t k = 0; k < N_NODES; k++) {
        div_t place = div(k, SIDE + 1);
        nodes[2 * k] = (place.rem + random_real(state, -0.2, 0.2)) / SIDE;
        nodes[2 * k + 1] = (place.quot + random_real(state, -0.2, 0.2)) / SIDE;
        if (place.rem < SIDE && place.quot < SIDE && k % 23 != 12) {
            int32_t both[] = {k, k + 1, k + SIDE + 2, k, k + SIDE + 1, k + SIDE + 2};
            memcpy(&triangles[3 * n], both, sizeof both);
            n += 2;
        }
    }
    return n;
}

START_TEST(meshes)
{
    double nodes[2 * N_NODES], density[2 * N_NODES];
    int32_t triangles[6 * N_NODES];
    uint64_t state = (uint64_t)_i;
    int32_t n = make_mesh(&state, nodes, triangles);
    for (int32_t k = 0; k < 2 * N_NODES; k++) {
        density[k] = draw_density(&state, _i, k);
    }
    for (int32_t n_sites = 3; n_sites <= 24; n_sites *= 8) {
        otreg_prior *prior;
        ASSERT_OK(otreg_prior_create_mesh(N_NODES, nodes, n, triangles, density, &prior));
        check(prior, oracle_mesh(nodes, n, triangles, density), n_sites, "mesh");
        ASSERT_OK(otreg_prior_create_triangles(N_NODES, nodes, n, triangles, density, &prior));
        check(prior, oracle_triangles(nodes, n, triangles, density), n_sites, "triangles");
    }
}
END_TEST

/* Beyond the oracle's reach: with one density most cells take their coverage from the last. One
 * ulp more on one triangle has them all clipped. */
START_TEST(a_constant_density_is_not_clipped_and_agrees)
{
    enum { N_SITES = 20000 };
    double nodes[2 * N_NODES], density[2][2 * N_NODES];
    int32_t triangles[6 * N_NODES];
    uint64_t state = 1;
    int32_t n = make_mesh(&state, nodes, triangles);
    otreg_prior *priors[2];
    for (int32_t k = 0; k < n; k++) {
        density[0][k] = 1;
        density[1][k] = k ? 1 : nextafter(1, 2);
    }
    for (int k = 0; k < 2; k++) {
        ASSERT_OK(
            otreg_prior_create_triangles(N_NODES, nodes, n, triangles, density[k], &priors[k]));
    }
    double *sites = random_points(N_SITES, 0, 1);
    assert_same_results(results_of(priors[0], N_SITES, sites, 2),
                        results_of(priors[1], N_SITES, sites, 1), 1e-11);
    free(sites);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, images, 0, N_DENSITIES);
    tcase_add_loop_test(tests, meshes, 0, N_DENSITIES);
    tcase_add_test(tests, a_constant_density_is_not_clipped_and_agrees);
}
