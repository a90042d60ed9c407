#include "torus.h"

#include "dim3/oracle3/oracle.h"
#include "support/random.h"

#include <stdlib.h>

#define TOLERANCE 1e-11

double width(const torus *shape, int axis)
{
    return shape->high[axis] - shape->low[axis];
}

double *draw_sites(const torus *shape, int32_t n, uint64_t *random)
{
    double *sites = test_allocate(3 * (size_t)n, sizeof *sites);
    for (int32_t k = 0; k < shape->dimension * n; k++) {
        int axis = k % shape->dimension;
        double share = ldexp(random_integer(random, 0, 1 << 30), -30);
        share += shape->wrapped[axis] ? random_integer(random, -3, 3) : 0;
        sites[k] = shape->low[axis] + share * width(shape, axis);
    }
    return sites;
}

double *grid_sites(const torus *shape, int32_t m, double offset, int32_t *n)
{
    *n = shape->dimension == 2 ? m * m : m * m * m;
    double *sites = test_allocate(3 * (size_t)*n, sizeof *sites);
    for (int32_t i = 0; i < *n; i++) {
        for (int32_t axis = 0, rest = i; axis < shape->dimension; axis++, rest /= m) {
            sites[shape->dimension * i + axis] =
                shape->low[axis] + (rest % m + offset) / m * width(shape, axis);
        }
    }
    return sites;
}

static double pixel(const torus *shape, int i, int j, int k)
{
    int number = i % 2 + 2 * (j % 2) + 4 * (k % 2);
    return shape->density == UNIFORM ? 1.5 : number + (shape->density == STEPPED);
}

/* The pixels of the box and of `ring` layers of copies round it. */
typedef struct tiling {
    int32_t count[3];
    double box[6], pixels[6 * 6 * 6];
} tiling;

static tiling tile(const torus *shape, int ring)
{
    tiling made = {.count = {1, 1, 1}};
    for (int axis = 0; axis < shape->dimension; axis++) {
        int layers = shape->wrapped[axis] ? ring : 0;
        made.count[axis] = shape->density == UNIFORM ? 1 : 2 + 4 * layers;
        made.box[axis] = shape->low[axis] - layers * width(shape, axis);
        made.box[shape->dimension + axis] = shape->high[axis] + layers * width(shape, axis);
    }
    for (int p = 0; p < made.count[0] * made.count[1] * made.count[2]; p++) {
        int row = p / made.count[0];
        made.pixels[p] = pixel(shape, p % made.count[0], row % made.count[1], row / made.count[1]);
    }
    return made;
}

/* Copy 0 is the box itself. Returns false for one along an axis that does not wrap. */
static bool find_shift(const torus *shape, int copy, double *shift)
{
    bool exists = true;
    for (int axis = 0; axis < 3; axis++, copy /= 3) {
        int step = (copy + 1) % 3 - 1;
        exists &= step == 0 || (axis < shape->dimension && shape->wrapped[axis]);
        shift[axis] = step * width(shape, axis);
    }
    return exists;
}

static void put_triangle(const torus *shape, const double *shift, double *nodes)
{
    for (int k = 0; k < 6; k++) {
        nodes[k] = (k == 2 || k == 5 ? shape->high : shape->low)[k % 2] + shift[k % 2];
    }
}

static otreg_prior *plain_prior(const torus *shape)
{
    tiling t = tile(shape, 0);
    double corners[24];
    otreg_prior *prior;
    for (int k = 0; k < shape->dimension << shape->dimension; k++) {
        int corner = k / shape->dimension, axis = k % shape->dimension;
        corners[k] = ((corner ^ corner >> 1) >> axis & 1 ? shape->high : shape->low)[axis];
    }
    if (shape->density == TRIANGLE) {
        put_triangle(shape, (double[]){0, 0}, corners);
        ASSERT_OK(otreg_prior_create_polygon(3, corners, 1, &prior));
    } else if (shape->dimension == 2) {
        ASSERT_OK(shape->density == UNIFORM
                      ? otreg_prior_create_polygon(4, corners, t.pixels[0], &prior)
                      : otreg_prior_create_image(2, 2, t.pixels, t.box, &prior));
    } else {
        ASSERT_OK(shape->density == UNIFORM
                      ? otreg_prior_create_polyhedron(8, corners, t.pixels[0], &prior)
                      : otreg_prior_create_voxels(2, 2, 2, t.pixels, t.box, &prior));
    }
    return prior;
}

otreg_prior *torus_prior(const torus *shape)
{
    otreg_prior *plain = plain_prior(shape), *periodic;
    ASSERT_OK(otreg_prior_create_periodic(plain, shape->wrapped, &periodic));
    otreg_prior_destroy(plain);
    return periodic;
}

otreg_transport *torus_transport(const torus *shape, int32_t n, const double *sites)
{
    otreg_prior *prior = torus_prior(shape);
    otreg_transport *transport;
    ASSERT_OK(otreg_transport_create(prior, n, sites, &transport));
    otreg_prior_destroy(prior);
    return transport;
}

static oracle_prior *tiled_triangles(const torus *shape)
{
    double nodes[9 * 6], density[9], shift[3];
    int32_t triangles[9 * 3], n = 0;
    for (int copy = 0; copy < 9; copy++) {
        if (find_shift(shape, copy, shift)) {
            put_triangle(shape, shift, nodes + 6 * n);
            density[n++] = 1;
        }
    }
    for (int32_t k = 0; k < 3 * n; k++) {
        triangles[k] = k;
    }
    return oracle_triangles(nodes, n, triangles, density);
}

static oracle_integrals integrate_tiling(const torus *shape, oracle_sites copies)
{
    tiling t = tile(shape, 1);
    oracle_integrals exact;
    if (shape->dimension == 2) {
        oracle_prior *prior = shape->density == TRIANGLE
                                  ? tiled_triangles(shape)
                                  : oracle_image(t.count[0], t.count[1], t.pixels, t.box);
        exact = oracle_integrate(prior, copies);
        oracle_prior_destroy(prior);
    } else {
        oracle3_prior *prior = oracle3_voxels(t.count[0], t.count[1], t.count[2], t.pixels, t.box);
        exact = oracle3_integrate(prior, copies);
        oracle3_prior_destroy(prior);
    }
    return exact;
}

static double cost_in_box(const torus *shape, oracle_sites copies)
{
    torus alone = *shape;
    memset(alone.wrapped, 0, sizeof alone.wrapped);
    oracle_integrals exact = integrate_tiling(&alone, copies);
    double cost = exact.cost;
    oracle_integrals_release(&exact);
    return cost;
}

/* Copy c of site i has the number c n + i. Returns the number of all. */
static int32_t list_copies(const torus *shape, oracle_sites sites, double *at, double *psi)
{
    int32_t n = 0, d = shape->dimension;
    double shift[3];
    for (int copy = 0; copy < 27; copy++) {
        for (int32_t i = 0; i < sites.n && find_shift(shape, copy, shift); i++, n++) {
            for (int axis = 0; axis < d && axis < 3; axis++) {
                double x = sites.at[d * i + axis], period = width(shape, axis);
                double turns = shape->wrapped[axis] ? floor((x - shape->low[axis]) / period) : 0;
                at[d * n + axis] = x - turns * period + shift[axis];
            }
            psi[n] = sites.weights[i];
        }
    }
    return n;
}

static void compare_cells(otreg_transport *transport, int d, oracle_sites sites,
                          const double *wrapped, const oracle_integrals *exact)
{
    double *masses = test_allocate((size_t)sites.n, sizeof *masses);
    double *centroids = test_allocate(3 * (size_t)sites.n, sizeof *centroids);
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    ASSERT_OK(otreg_transport_get_centroids(transport, centroids));
    for (int32_t i = 0; i < sites.n; i++) {
        double mass = exact->masses[i];
        ASSERT_NEAR(masses[i], mass, mass > 0 ? TOLERANCE : 0);
        for (int32_t k = d * i; k < d * (i + 1); k++) {
            ASSERT_NEAR(centroids[k] - sites.at[k], exact->centroids[k] - wrapped[k],
                        mass > 0 ? TOLERANCE / mass : 0);
        }
    }
    free(masses);
    free(centroids);
}

static void compare_theta(otreg_transport *transport, int32_t n, int32_t n_copies,
                          const oracle_integrals *exact)
{
    const int32_t *row_start, *columns;
    const double *values;
    ASSERT_OK(otreg_transport_get_theta(transport, &row_start, &columns, &values));
    for (int32_t i = 0; i < n; i++) {
        int32_t k = row_start[i];
        for (int32_t j = 0; j < n; j++) {
            double actual = k < row_start[i + 1] && columns[k] == j ? values[k++] : 0, sum = 0;
            for (int32_t copy = j; copy < n_copies; copy += n) {
                sum += exact->theta[i * n_copies + copy];
            }
            ASSERT_NEAR(actual, sum, exact->masses[i] > 0 ? TOLERANCE * (1 + fabs(sum)) : 0);
        }
        ck_assert_int_eq(k, row_start[i + 1]);
    }
}

/* The cells of the sites in the middle of the tiling are the periodic ones, whole. */
void assert_matches_copies(otreg_transport *transport, const torus *shape, oracle_sites sites)
{
    double *at = test_allocate(81 * (size_t)sites.n, sizeof *at);
    double *psi = test_allocate(27 * (size_t)sites.n, sizeof *psi);
    oracle_sites copies = {list_copies(shape, sites, at, psi), at, psi, false};
    oracle_integrals exact = integrate_tiling(shape, copies);
    ASSERT_OK(otreg_transport_set_weights(transport, sites.weights));
    compare_theta(transport, sites.n, copies.n, &exact);
    compare_cells(transport, shape->dimension, sites, at, &exact);
    double cost;
    ASSERT_OK(otreg_transport_get_cost(transport, &cost));
    ASSERT_NEAR(cost, cost_in_box(shape, copies), TOLERANCE * cost);
    oracle_integrals_release(&exact);
    free(at);
    free(psi);
}
