/* The repair of a planar triangulation after its sites have moved. */
#include "dim2/planar_diagram.h"
#include "support/random.h"
#include "support/test.h"
#include "transport/handle.h"

enum { SIDE = 40, N = SIDE * SIDE, N_ROUNDS = 6 };

typedef struct motion {
    double scatter; /* of the sites about a grid, in spacings */
    double step;    /* of each move, likewise; on a grid, a multiple of it */
    double weights; /* their range, in squared spacings */
    double reach;   /* of the sites, where the domain's is 1 */
    bool is_repaired;
} motion;

static const motion motions[] = {
    {3, 0.1, 0, 1, true},   {3, 0.1, 2, 1, true},   {3, 0.1, 0, 1.5, true}, {3, 0.1, 0, 0.1, true},
    {0, 0.125, 0, 1, true}, {0, 0.125, 1, 1, true}, {3, 0.4, 0, 1, false},  {3, 20, 0, 1, false},
};

/* Against a new transport. A missing flip or a fold would show in the masses and in Theta. */
static void assert_as_new(otreg_transport *moved, const otreg_prior *prior, const double *sites,
                          const double *psi)
{
    static double masses[2][N];
    const int32_t *row_start[2], *columns[2];
    const double *values[2];
    otreg_transport *both[2] = {moved};
    ASSERT_OK(otreg_transport_create(prior, N, sites, &both[1]));
    ASSERT_OK(otreg_transport_set_weights(both[1], psi));
    for (int k = 0; k < 2; k++) {
        ASSERT_OK(otreg_transport_get_masses(both[k], masses[k]));
        ASSERT_OK(otreg_transport_get_theta(both[k], &row_start[k], &columns[k], &values[k]));
    }
    for (int32_t i = 0; i < N; i++) {
        ASSERT_NEAR(masses[0][i], masses[1][i], masses[1][i] > 0 ? 1e-12 : 0);
    }
    ck_assert(memcmp(row_start[0], row_start[1], (N + 1) * sizeof(int32_t)) == 0);
    ck_assert(memcmp(columns[0], columns[1], (size_t)row_start[0][N] * sizeof(int32_t)) == 0);
    otreg_transport_destroy(both[1]);
}

START_TEST(moved_sites_give_the_cells_of_a_new_transport)
{
    static double sites[2 * N], psi[N], masses[N];
    const motion how = motions[_i];
    const double spacing = how.reach / 16;
    const double hexagon[] = {-1.25, -1, 1, -1.25, 1.5, 0, 1.25, 1, -1, 1.25, -1.5, 0};
    uint64_t state = (uint64_t)_i;
    for (int32_t k = 0; k < 2 * N; k++) {
        int32_t place = (k % 2 ? k / 2 / SIDE : k / 2 % SIDE) - SIDE / 2;
        sites[k] = spacing * (place + random_real(&state, -how.scatter, how.scatter));
        psi[k / 2] = how.weights * spacing * spacing * random_integer(&state, 0, 4) / 4;
    }
    otreg_prior *prior;
    otreg_transport *transport;
    ASSERT_OK(otreg_prior_create_polygon(6, hexagon, 1, &prior));
    ASSERT_OK(otreg_transport_create(prior, N, sites, &transport));
    ASSERT_OK(otreg_transport_set_weights(transport, psi));
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    const otr_triangulation *tri = &((otr_planar_diagram *)transport->diagram)->cells.tri;
    for (int round = 0; round < (how.scatter > 0 ? N_ROUNDS : 3); round++) {
        for (int32_t k = 0; k < 2 * N; k++) {
            sites[k] +=
                how.step * spacing *
                (how.scatter > 0 ? random_real(&state, -1, 1) : random_integer(&state, -1, 1));
        }
        ASSERT_OK(otreg_transport_set_sites(transport, sites));
        ck_assert(tri->valid || !how.is_repaired);
        if (round % 3 != 1) { /* else two moves follow each other without a diagram */
            assert_as_new(transport, prior, sites, psi);
        }
    }
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, moved_sites_give_the_cells_of_a_new_transport, 0, COUNT(motions));
}
