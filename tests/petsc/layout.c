#include "layout.h"

#include "support/random.h"

#include <stdlib.h>

static otreg_prior *create_prior(int dimension, density kind)
{
    const double square[] = {0, 0, 1, 0, 1, 1, 0, 1};
    const double cube[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1};
    double pixels[4 * 4 * 4];
    for (int k = 0; k < COUNT(pixels); k++) {
        pixels[k] = kind == WITH_HOLE && k % 4 == 1 ? 0 : 1 + k % 3;
    }
    otreg_prior *prior;
    if (dimension == 2) {
        EXPECT_OK(kind == UNIFORM
                      ? otreg_prior_create_polygon(4, square, 1, &prior)
                      : otreg_prior_create_image(4, 4, pixels, (double[]){0, 0, 1, 1}, &prior));
    } else {
        EXPECT_OK(kind == UNIFORM ? otreg_prior_create_polyhedron(8, cube, 1, &prior)
                                  : otreg_prior_create_voxels(
                                        4, 4, 4, pixels, (double[]){0, 0, 0, 1, 1, 1}, &prior));
    }
    return prior;
}

typedef struct item {
    double at[3], key;
    int rank;
} item;

static void place(item *items, int32_t n, int dimension, site_kind kind, int32_t side)
{
    uint64_t random = 1;
    for (int32_t i = 0; i < n; i++) {
        for (int32_t axis = 0, rest = i; axis < dimension; axis++, rest /= side) {
            double x = random_real(&random, 0, 1);
            items[i].at[axis] = kind == GRID              ? rest % side / (side - 1.0)
                                : kind == CLUSTER_OUTSIDE ? 2 + x / 10
                                                          : x;
        }
    }
}

static int compare_keys(const void *first, const void *second)
{
    const item *a = first, *b = second;
    return (a->key > b->key) - (a->key < b->key);
}

/* Recursive coordinate bisection; with one axis, stripes. */
static void bisect(item *items, int32_t n, int first, int n_ranks, int axis, int n_axes)
{
    for (int32_t i = 0; i < n; i++) {
        items[i].rank = first;
        items[i].key = items[i].at[axis];
    }
    if (n_ranks > 1) {
        qsort(items, (size_t)n, sizeof *items, compare_keys);
        int lower = n_ranks / 2;
        int32_t middle = (int32_t)((int64_t)n * lower / n_ranks);
        bisect(items, middle, first, lower, (axis + 1) % n_axes, n_axes);
        bisect(items + middle, n - middle, first + lower, n_ranks - lower, (axis + 1) % n_axes,
               n_axes);
    }
}

static void assign(item *items, int32_t n, int dimension, partition parts)
{
    const int size = world_size();
    uint64_t random = 2;
    bisect(items, n, 0, parts == GAPS && size > 1 ? size / 2 : size, 0,
           parts == STRIPES ? 1 : dimension);
    for (int32_t i = 0; i < n; i++) {
        if (parts == AT_RANDOM) {
            items[i].rank = random_integer(&random, 0, size - 1);
        } else if (parts == GAPS && size > 1) {
            items[i].rank = 2 * items[i].rank + 1;
        }
        items[i].key = items[i].rank + random_real(&random, 0, 0.5);
    }
    qsort(items, (size_t)n, sizeof *items, compare_keys);
}

layout layout_create(int dimension, density prior, site_kind kind, partition parts, int32_t n)
{
    int32_t side = (int32_t)lround(pow(n, 1.0 / dimension));
    n = kind == THREE_SITES ? 3 : (int32_t)lround(pow(side, dimension));
    layout made = {dimension, n, .sites = test_doubles((int64_t)dimension * n),
                   create_prior(dimension, prior)};
    item *items = (item *)test_doubles((int64_t)(sizeof *items / sizeof(double)) * n);
    place(items, n, dimension, kind, side);
    assign(items, n, dimension, parts);
    const int rank = world_rank();
    for (int32_t i = 0; i < n; i++) {
        for (int axis = 0; axis < dimension; axis++) {
            made.sites[dimension * i + axis] = items[i].at[axis];
        }
        made.first += items[i].rank < rank;
        made.n_local += items[i].rank == rank;
    }
    EXPECT_OK(otreg_prior_get_mass(made.prior, &made.mass));
    EXPECT_OK(otreg_transport_create(made.prior, n, made.sites, &made.serial));
    EXPECT_OK(otreg_transport_create_distributed(
        MPI_COMM_WORLD, made.prior, made.n_local,
        made.n_local ? made.sites + dimension * made.first : NULL, &made.distributed));
    return made;
}

void layout_destroy(layout *problem)
{
    otreg_transport_destroy(problem->serial);
    otreg_transport_destroy(problem->distributed);
    otreg_prior_destroy(problem->prior);
}
