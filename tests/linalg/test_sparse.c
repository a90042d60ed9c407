/* Sparse systems, against solutions that are chosen first or known in closed form. */
#include "linalg/sparse.h"
#include "support/random.h"
#include "support/test.h"

#include <stdlib.h>

/* The Laplacian of a grid, with random weights from 10^-decades to 1. */
typedef struct grid {
    otr_csr matrix;
    int32_t *row_start, *columns;
    double *values, *shift, *b, *x;
} grid;

static double link_weight(int32_t i, int32_t j, double decades)
{
    uint64_t state = (uint64_t)(i < j ? i : j) << 32 | (uint64_t)(i < j ? j : i);
    return pow(10, -random_real(&state, 0, decades));
}

static grid make_grid(int32_t width, int32_t height, double decades)
{
    int32_t n = width * height;
    grid g = {.row_start = test_allocate((size_t)n + 1, sizeof(int32_t)),
              .columns = test_allocate(5 * (size_t)n, sizeof(int32_t)),
              .values = test_allocate(5 * (size_t)n, sizeof(double)),
              .shift = test_allocate((size_t)n, sizeof(double)),
              .b = test_allocate((size_t)n, sizeof(double)),
              .x = test_allocate((size_t)n, sizeof(double))};
    int32_t end = 0;
    for (int32_t i = 0; i < n; i++) {
        int32_t diagonal = end++;
        g.columns[diagonal] = i;
        int32_t around[] = {i - width, i % width ? i - 1 : -1, (i + 1) % width ? i + 1 : -1,
                            i + width};
        for (int k = 0; k < COUNT(around); k++) {
            if (around[k] >= 0 && around[k] < n) {
                g.columns[end] = around[k];
                g.values[end] = -link_weight(i, around[k], decades);
                g.values[diagonal] -= g.values[end++];
            }
        }
        g.row_start[i + 1] = end;
    }
    g.matrix = (otr_csr){n, g.row_start, g.columns, g.values};
    return g;
}

static void free_grid(grid *g)
{
    free(g->row_start);
    free(g->columns);
    free(g->values);
    free(g->shift);
    free(g->b);
    free(g->x);
}

/* Solves for g->x; false if the matrix is reported not to be definite. */
static bool solve(grid *g, double scale)
{
    otr_sparse *system;
    bool solved = false;
    ASSERT_OK(otr_sparse_create(g->matrix, scale, g->shift, 1, &system));
    if (system) {
        ASSERT_OK(otr_sparse_solve(system, g->b, 1e-14, g->x, &solved));
    }
    otr_sparse_destroy(system);
    return solved;
}

static double chosen(const grid *g, int32_t i)
{
    return g->shift[i] == INFINITY ? 0 : sin(i);
}

static void assert_recovers_chosen_solution(grid *g, double scale)
{
    for (int32_t i = 0; i < g->matrix.n; i++) {
        g->b[i] = g->shift[i] * chosen(g, i); /* NaN in a pinned row, which must not be read */
        for (int32_t k = g->row_start[i]; k < g->row_start[i + 1]; k++) {
            g->b[i] += scale * g->values[k] * chosen(g, g->columns[k]);
        }
    }
    ck_assert(solve(g, scale));
    for (int32_t i = 0; i < g->matrix.n; i++) {
        ASSERT_NEAR(g->x[i], chosen(g, i), 1e-7);
    }
}

/* On both sides of the size at which CHOLMOD gives way to the iteration. */
static const int32_t sides[] = {1, 2, 30, 150};

START_TEST(solves_a_pinned_laplacian)
{
    grid g = make_grid(sides[_i], sides[_i], 3);
    g.shift[g.matrix.n / 2] = INFINITY;
    assert_recovers_chosen_solution(&g, 1);
    free_grid(&g);
}
END_TEST

START_TEST(solves_a_shifted_laplacian_in_any_units)
{
    const double units[] = {1e-200, 1, 1e200};
    for (int k = 0; k < COUNT(units); k++) {
        grid g = make_grid(sides[_i], sides[_i], 3);
        for (int32_t i = 0; i < g.matrix.n; i += 7) {
            g.shift[i] = units[k];
        }
        assert_recovers_chosen_solution(&g, units[k]);
        free_grid(&g);
    }
}
END_TEST

/* Large enough for three stages of blocks, and with a factor that is kept for another matrix. */
START_TEST(gives_the_same_bits_on_threads_and_with_an_old_factor)
{
    grid old = make_grid(60, 600, 1), g = make_grid(60, 600, 1.2);
    g.shift[7] = INFINITY;
    assert_recovers_chosen_solution(&g, 1);
    for (int32_t threads = 1; threads <= 3; threads += 2) {
        otr_sparse *system;
        bool solved = false;
        ASSERT_OK(otr_sparse_create(old.matrix, 1, g.shift, threads, &system));
        ASSERT_OK(otr_sparse_replace_matrix(system, g.matrix, 1, g.shift));
        ASSERT_OK(otr_sparse_solve(system, g.b, 1e-14, threads == 1 ? old.x : g.x, &solved));
        ck_assert(solved);
        otr_sparse_destroy(system);
    }
    for (int32_t i = 0; i < g.matrix.n; i++) {
        ASSERT_NEAR(g.x[i], chosen(&g, i), 1e-7);
        ASSERT_NEAR(g.x[i], old.x[i], 0);
    }
    free_grid(&old);
    free_grid(&g);
}
END_TEST

/* 9 I - L has positive entries off the diagonal, and eigenvalues above 1. */
START_TEST(solves_a_matrix_with_positive_entries)
{
    grid g = make_grid(sides[_i], sides[_i], 1);
    for (int32_t i = 0; i < g.matrix.n; i++) {
        g.shift[i] = 9;
    }
    assert_recovers_chosen_solution(&g, -1);
    free_grid(&g);
}
END_TEST

/* A unit current through resistors in series, which span 20 decades. */
START_TEST(keeps_weak_links_beside_strong_ones)
{
    grid g = make_grid(200, 1, 20);
    g.shift[0] = INFINITY;
    g.b[199] = 1;
    otr_sparse *system;
    bool solved;
    ASSERT_OK(otr_sparse_create(g.matrix, 1, g.shift, 1, &system));
    ck_assert_ptr_nonnull(system);
    ASSERT_OK(otr_sparse_solve(system, g.b, 1e-6, g.b, &solved));
    ck_assert(solved);
    double resistance = 0;
    for (int32_t i = 1; i < 200; i++) {
        resistance += 1 / link_weight(i - 1, i, 20);
        ASSERT_NEAR(g.b[i], resistance, 1e-6 * resistance);
    }
    otr_sparse_destroy(system);
    free_grid(&g);
}
END_TEST

START_TEST(reports_singular_and_indefinite_matrices)
{
    grid g = make_grid(sides[_i], sides[_i], 1);
    for (int32_t i = 0; i < g.matrix.n; i++) {
        g.b[i] = 1;
    }
    ck_assert(!solve(&g, 1));
    for (int32_t i = 0; i < g.matrix.n; i++) {
        g.shift[i] = -0.01; /* the constant vector has this eigenvalue */
    }
    ck_assert(!solve(&g, 1));
    free_grid(&g);
}
END_TEST

START_TEST(solves_for_zero_but_not_for_nan)
{
    grid g = make_grid(3, 3, 1);
    g.shift[0] = 1;
    g.x[4] = 7;
    ck_assert(solve(&g, 1));
    ASSERT_NEAR(g.x[4], 0, 0);
    g.b[4] = NAN;
    ck_assert(!solve(&g, 1));
    free_grid(&g);
}
END_TEST

START_TEST(numbers_components_by_their_first_rows)
{
    /* 0 - 3 and 1 - 4 are linked; the entry between 0 and 1 is stored, but zero. */
    const int32_t row_start[] = {0, 2, 4, 4, 5, 6};
    const int32_t columns[] = {1, 3, 0, 4, 0, 1};
    const double values[] = {0, 1, 0, 1, 1, 1};
    const int32_t expected[] = {0, 1, 2, 0, 1};
    int32_t component[5];
    ck_assert_int_eq(otr_csr_components((otr_csr){5, row_start, columns, values}, component), 3);
    ck_assert_mem_eq(component, expected, sizeof expected);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, gives_the_same_bits_on_threads_and_with_an_old_factor);
    tcase_add_loop_test(tests, solves_a_pinned_laplacian, 0, COUNT(sides));
    tcase_add_loop_test(tests, solves_a_shifted_laplacian_in_any_units, 0, COUNT(sides));
    tcase_add_loop_test(tests, solves_a_matrix_with_positive_entries, 0, COUNT(sides));
    tcase_add_test(tests, keeps_weak_links_beside_strong_ones);
    tcase_add_loop_test(tests, reports_singular_and_indefinite_matrices, 0, COUNT(sides));
    tcase_add_test(tests, solves_for_zero_but_not_for_nan);
    tcase_add_test(tests, numbers_components_by_their_first_rows);
}
