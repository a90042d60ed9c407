/* Large diagrams: repaired, rebuilt or built anew, on one thread or several, with wide vectors or
 * without, they have the same bits, and they tile the domain. */
#include "boxes.h"
#include "dim2/planar_diagram.h"
#include "support/random.h"
#include "transport/handle.h"

#include <stdlib.h>

enum { SIDE = 96, N = SIDE * SIDE };
typedef enum layout { CLOUD, BINARY_GRID, DECIMAL_GRID, CLUSTERS, LINE, CIRCLE, LAYOUTS } layout;

static void place_sites(layout kind, uint64_t *seed, double *sites)
{
    for (int32_t i = 0; i < N; i++) {
        int32_t column = i % SIDE - SIDE / 2, row = i / SIDE - SIDE / 2;
        double x = random_real(seed, -1.1, 1.1), y = random_real(seed, -1.1, 1.1);
        double spread = pow(10, -1 - i % 7), angle = 2 * M_PI * i / N;
        const double choices[LAYOUTS][2] = {{x, y},
                                            {column / 32.0, row / 64.0},
                                            {column * 0.02, row * 0.02},
                                            {0.2 * (i % 7 - 3) + spread * x, spread * y},
                                            {i / 4096.0 - 1, i / 8192.0},
                                            {0.7 * cos(angle), 0.7 * sin(angle)}};
        memcpy(sites + 2 * i, choices[kind], sizeof choices[kind]);
    }
}

/* Waves that empty cells, noise, and whole multiples of the grid's square, which make ties. */
static void choose_weights(int step, uint64_t *seed, const double *sites, double *psi)
{
    static const double recipes[][3] = {{0, 0, 0},       {0, 1e-5, 0},  {0.002, 1e-5, 0},
                                        {0.02, 0, 0},    {0.021, 0, 0}, {0.2, 0, 0},
                                        {0.21, 1e-4, 0}, {0, 10, 0},    {0, 0, 0x1p-12},
                                        {0, 0, 0},       {0, 3e-4, 0},  {0, 0, 0x1p-10}};
    const double *recipe = recipes[step];
    for (int32_t i = 0; i < N; i++) {
        psi[i] = recipe[0] * sin(7 * sites[2 * i]) * cos(5 * sites[2 * i + 1]) +
                 recipe[1] * random_real(seed, 0, 1) + recipe[2] * random_integer(seed, 0, 2);
    }
}

typedef struct results {
    double masses[N], cost;
    const int32_t *row_start, *columns;
    const double *values;
} results;

static void compute(otreg_transport *transport, const double *psi, results *found)
{
    ASSERT_OK(otreg_transport_set_weights(transport, psi));
    ASSERT_OK(otreg_transport_get_masses(transport, found->masses));
    ASSERT_OK(otreg_transport_get_cost(transport, &found->cost));
    ASSERT_OK(
        otreg_transport_get_theta(transport, &found->row_start, &found->columns, &found->values));
}

static void assert_same_bits(const results *a, const results *b)
{
    ck_assert_mem_eq(a->masses, b->masses, sizeof a->masses);
    ck_assert_mem_eq(&a->cost, &b->cost, sizeof a->cost);
    ck_assert_mem_eq(a->row_start, b->row_start, (N + 1) * sizeof *a->row_start);
    ck_assert_mem_eq(a->columns, b->columns, a->row_start[N] * sizeof *a->columns);
    ck_assert_mem_eq(a->values, b->values, a->row_start[N] * sizeof *a->values);
}

static int compare_columns(const void *a, const void *b)
{
    return *(const int32_t *)a - *(const int32_t *)b;
}

static int32_t count_asymmetries(const results *found)
{
    int32_t count = 0;
    for (int32_t i = 0; i < N; i++) {
        for (int32_t k = found->row_start[i]; k < found->row_start[i + 1]; k++) {
            const int32_t *range = found->row_start + found->columns[k];
            const int32_t *mirror = bsearch(&i, found->columns + range[0], range[1] - range[0],
                                            sizeof i, compare_columns);
            count += !mirror || found->values[mirror - found->columns] != found->values[k];
        }
    }
    return count;
}

static void assert_consistent(const results *found)
{
    long double total = 0;
    for (int32_t i = 0; i < N; i++) {
        total += found->masses[i];
    }
    ASSERT_NEAR((double)total, 4, 1e-12);
    ck_assert_int_eq(count_asymmetries(found), 0);
}

START_TEST(history_and_threads_change_no_bit)
{
    static double sites[2 * N], psi[N];
    static results anew, renewed;
    uint64_t seed = (uint64_t)_i;
    place_sites((layout)_i, &seed, sites);
    otreg_transport *reused[2] = {square_transport(N, sites), square_transport(N, sites)};
    ASSERT_OK(otreg_transport_set_threads(reused[1], 2 + _i % 3));
    ((otr_planar_diagram *)reused[0]->diagram)->cells.tri.wide = false;
    for (int step = 0; step < 12; step++) {
        choose_weights(step, &seed, sites, psi);
        otreg_transport *fresh = square_transport(N, sites);
        compute(fresh, psi, &anew);
        assert_consistent(&anew);
        for (int k = 0; k < 2; k++) {
            compute(reused[k], psi, &renewed);
            assert_same_bits(&anew, &renewed);
        }
        otreg_transport_destroy(fresh);
    }
    otreg_transport_destroy(reused[0]);
    otreg_transport_destroy(reused[1]);
}
END_TEST

/* An image, or a P1 mesh with holes. */
static otreg_prior *create_density(int kind, uint64_t *seed)
{
    enum { M = 60 };
    static double values[M * M], nodes[2 * M * M];
    static int32_t triangles[6 * M * M];
    int32_t n = 0;
    for (int32_t k = 0; k < M * M; k++) {
        div_t place = div(k, M);
        values[k] = fmax(random_real(seed, -0.2, 1), 0);
        nodes[2 * k] = 2.0 * place.rem / (M - 1) - 1;
        nodes[2 * k + 1] = 2.0 * place.quot / (M - 1) - 1;
        if (place.rem < M - 1 && place.quot < M - 1 && k % 101 != 0) {
            memcpy(&triangles[3 * n], (int32_t[]){k, k + 1, k + M, k + 1, k + M + 1, k + M},
                   6 * sizeof *triangles);
            n += 2;
        }
    }
    otreg_prior *prior;
    ASSERT_OK(kind ? otreg_prior_create_mesh(M * M, nodes, n, triangles, values, &prior)
                   : otreg_prior_create_image(M, M, values, (double[]){-1, -1, 1, 1}, &prior));
    return prior;
}

START_TEST(nor_do_they_with_a_density)
{
    static double sites[2 * N], psi[N];
    static results anew, renewed;
    uint64_t seed = (uint64_t)_i;
    place_sites(CLOUD, &seed, sites);
    otreg_prior *prior = create_density(_i, &seed);
    otreg_transport *reused, *fresh;
    ASSERT_OK(otreg_transport_create(prior, N, sites, &reused));
    ASSERT_OK(otreg_transport_set_threads(reused, 3));
    ((otr_planar_diagram *)reused->diagram)->cells.tri.wide = false;
    for (int step = 0; step < 8; step += 2) {
        choose_weights(step, &seed, sites, psi);
        ASSERT_OK(otreg_transport_create(prior, N, sites, &fresh));
        compute(fresh, psi, &anew);
        compute(reused, psi, &renewed);
        assert_same_bits(&anew, &renewed);
        ck_assert_int_eq(count_asymmetries(&anew), 0);
        otreg_transport_destroy(fresh);
    }
    otreg_transport_destroy(reused);
    otreg_prior_destroy(prior);
}
END_TEST

/* Sites on a small grid, in and round the square, with whole weights of which a few change at a
 * time: the repair meets every kind of tie, flat triangle and vanishing cell. */
START_TEST(small_repairs_agree_with_a_new_diagram)
{
    enum { GRID = 7, MOST = GRID * GRID };
    uint64_t seed = (uint64_t)_i;
    double sites[2 * MOST], psi[MOST] = {0}, repaired[MOST], anew[MOST];
    int32_t n = 0;
    for (int32_t k = 0; k < MOST; k++) {
        int32_t row = k / GRID;
        sites[2 * n] = 0.5 * (k % GRID - 3);
        sites[2 * n + 1] = 0.5 * (row - 3);
        n += k == MOST / 2 || random_integer(&seed, 0, 7) <= _i;
    }
    otreg_transport *reused = square_transport(n, sites);
    for (int step = 0; step < 300; step++) {
        for (int change = 0; change <= step % 5; change++) {
            int32_t site = random_integer(&seed, 0, n - 1);
            psi[site] = 0.25 * random_integer(&seed, -2, 2);
        }
        otreg_transport *fresh = square_transport(n, sites);
        ASSERT_OK(otreg_transport_set_weights(reused, psi));
        ASSERT_OK(otreg_transport_set_weights(fresh, psi));
        ASSERT_OK(otreg_transport_get_masses(reused, repaired));
        ASSERT_OK(otreg_transport_get_masses(fresh, anew));
        ck_assert_mem_eq(repaired, anew, n * sizeof *anew);
        otreg_transport_destroy(fresh);
    }
    otreg_transport_destroy(reused);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, history_and_threads_change_no_bit, 0, LAYOUTS);
    tcase_add_loop_test(tests, nor_do_they_with_a_density, 0, 2);
    tcase_add_loop_test(tests, small_repairs_agree_with_a_new_diagram, 0, 8);
}
