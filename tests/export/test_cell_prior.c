/* A prior from cells keeps the masses, in any dimension and domain. */
#include "support/random.h"
#include "support/test.h"

enum { N = 64, N_DOMAINS = 6 };

/* Each in the unit square or cube. */
static otreg_prior *make_domain(int kind)
{
    const double square[] = {0, 0, 1, 0, 1, 1, 0, 1, 0.4, 0.4, 0.45, 0.4, 0.45, 0.45};
    const double cube[] = {0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 0, 1, 0, 1, 0, 1, 1};
    const int32_t tetrahedra[] = {0, 2, 3, 4, 5, 1, 2, 3, 6, 1, 2, 4, 7, 1, 3, 4, 1, 2, 3, 4};
    const double values[] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
    otreg_prior *prior = NULL;
    switch (kind) {
    case 0:
        ASSERT_OK(otreg_prior_create_polygon(4, square, 1, &prior));
        break;
    case 1:
        ASSERT_OK(otreg_prior_create_rings(2, (int32_t[]){0, 4, 7}, square, 1, &prior));
        break;
    case 2:
        ASSERT_OK(otreg_prior_create_image(3, 3, values, (double[]){0, 0, 1, 1}, &prior));
        break;
    case 3:
        ASSERT_OK(otreg_prior_create_polyhedron(8, cube, 1, &prior));
        break;
    case 4:
        ASSERT_OK(otreg_prior_create_mesh_3d(8, cube, 5, tetrahedra, values, &prior));
        break;
    default:
        ASSERT_OK(otreg_prior_create_voxels(2, 2, 2, values, cube, &prior));
    }
    return prior;
}

/* The sites are random, a grid of nodes, or that grid with errors of a few ulps. */
START_TEST(keeps_the_masses)
{
    otreg_prior *domain = make_domain(_i % N_DOMAINS), *prior;
    otreg_transport *cells, *next;
    int32_t dimension;
    ASSERT_OK(otreg_prior_get_dimension(domain, &dimension));
    int side = dimension == 2 ? 8 : 4, layout = _i / N_DOMAINS;
    uint64_t state = (uint64_t)_i;
    double sites[3 * N], masses[N], found[N];
    for (int i = 0; i < N; i++) {
        for (int axis = 0, rest = i; axis < dimension; axis++, rest /= side) {
            double noise = random_real(&state, 0, 1), node = rest % side / (side - 1.0);
            sites[dimension * i + axis] = layout == 0 ? noise : node + (layout - 1) * 1e-15 * noise;
        }
        masses[i] = i % 5 * random_real(&state, 0, 1);
    }
    ASSERT_OK(otreg_transport_create(domain, N, sites, &cells));
    ASSERT_OK(otreg_prior_create_from_cells(cells, masses, &prior));
    ASSERT_OK(otreg_transport_create(prior, N, sites, &next));
    ASSERT_OK(otreg_transport_get_masses(next, found));
    for (int i = 0; i < N; i++) {
        ASSERT_NEAR(found[i], masses[i], 1e-11);
    }
    otreg_transport_destroy(next);
    otreg_transport_destroy(cells);
    otreg_prior_destroy(prior);
    otreg_prior_destroy(domain);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, keeps_the_masses, 0, 3 * N_DOMAINS);
}
