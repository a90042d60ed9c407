/* Meshes and voxels beyond the oracle's sizes. */
#include "layouts.h"
#include "specimens.h"
#include "support/random.h"
#include "support/test.h"

#include <stdlib.h>

enum { M = 9, MOST_SITES = M * M * M, CUBES = 12, N_TETRAHEDRA = 6 * CUBES * CUBES * CUBES };

typedef struct results {
    double cost, masses[MOST_SITES], product[MOST_SITES];
} results;

/* Takes the prior. The product is that of Theta and the sites' first n coordinates. */
static results compute(otreg_prior *prior, int32_t n, const double *sites, const double *weights,
                       int32_t threads)
{
    results found = {0};
    otreg_transport *transport;
    ASSERT_OK(otreg_transport_create(prior, n, sites, &transport));
    ASSERT_OK(otreg_transport_set_threads(transport, threads));
    ASSERT_OK(otreg_transport_set_weights(transport, weights));
    ASSERT_OK(otreg_transport_get_masses(transport, found.masses));
    ASSERT_OK(otreg_transport_get_cost(transport, &found.cost));
    ASSERT_OK(otreg_transport_apply_theta(transport, sites, found.product));
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
    return found;
}

static void assert_agree(const results *a, const results *b, double tolerance)
{
    ASSERT_NEAR(a->cost, b->cost, tolerance);
    for (int32_t i = 0; i < MOST_SITES; i++) {
        ASSERT_NEAR(a->masses[i], b->masses[i], 100 * tolerance * b->masses[i]);
        ASSERT_NEAR(a->product[i], b->product[i], 10 * tolerance);
    }
}

START_TEST(voxels_and_their_tetrahedra_agree_on_any_threads)
{
    static double voxels[N_TETRAHEDRA / 6], values[N_TETRAHEDRA], sites[3 * MOST_SITES],
        weights[MOST_SITES];
    uint64_t state = (uint64_t)_i;
    int32_t n = lay_out_sites(SITES_RANDOM, _i ? M : 2, &state, sites);
    lay_out_weights(WEIGHTS_SMOOTH, n, sites, &state, weights);
    for (int32_t t = 0; t < N_TETRAHEDRA; t++) {
        voxels[t / 6] = values[t] = t % 6      ? values[t - 1]
                                    : t < 3000 ? 2
                                               : random_integer(&state, 0, 3);
    }
    grid_mesh mesh = grid_mesh_create(CUBES);
    results found[4];
    for (int k = 0; k < 4; k++) {
        otreg_prior *prior;
        ASSERT_OK(k < 2 ? otreg_prior_create_voxels(CUBES, CUBES, CUBES, voxels,
                                                    (double[]){-1, -1, -1, 1, 1, 1}, &prior)
                        : otreg_prior_create_tetrahedra(mesh.n_nodes, mesh.nodes, N_TETRAHEDRA,
                                                        mesh.tetrahedra, values, &prior));
        found[k] = compute(prior, n, sites, weights, 1 + k % 2);
    }
    assert_agree(&found[0], &found[1], 0);
    assert_agree(&found[2], &found[3], 0);
    assert_agree(&found[0], &found[2], 1e-11);
    grid_mesh_release(&mesh);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, voxels_and_their_tetrahedra_agree_on_any_threads, 0, 2);
}
