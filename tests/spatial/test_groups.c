/* otreg_group_sites() against the transitive closure of all near pairs. */
#include "support/random.h"
#include "support/test.h"

#include <stdlib.h>

enum { N = 400 };

/* Gives every point that can be reached from `first` its label. */
static void flood(int dimension, const double *points, double distance, int first, int32_t *label)
{
    for (int j = 0; j < N; j++) {
        double square = 0;
        for (int axis = 0; axis < dimension; axis++) {
            square += pow(points[dimension * first + axis] - points[dimension * j + axis], 2);
        }
        if (label[j] < 0 && square <= distance * distance) {
            label[j] = label[first];
            flood(dimension, points, distance, j, label);
        }
    }
}

/* Integer coordinates give equal points, and pairs at exactly the distance. */
START_TEST(agrees_with_all_pairs)
{
    const int dimension = 2 + _i % 2;
    const double distance = (double[]){0, 1, 2, 2.5, 5, 100}[_i / 2];
    uint64_t state = (uint64_t)_i;
    double points[3 * N], sites[3 * N];
    int32_t group[N], expected[N], n_groups, n_expected = 0;
    for (int k = 0; k < dimension * N; k++) {
        points[k] = (double)random_integer(&state, 0, dimension == 2 ? 45 : 15);
    }
    for (int i = 0; i < N; i++) {
        expected[i] = -1;
    }
    ASSERT_OK(otreg_group_sites(dimension, N, points, distance, &n_groups, group, sites));
    for (int i = 0; i < N; i++) {
        if (expected[i] < 0) {
            for (int axis = 0; axis < dimension; axis++) {
                ASSERT_NEAR(sites[dimension * n_expected + axis], points[dimension * i + axis], 0);
            }
            expected[i] = n_expected++;
            flood(dimension, points, distance, i, expected);
        }
        ck_assert_int_eq(group[i], expected[i]);
    }
    ck_assert_int_eq(n_groups, n_expected);
}
END_TEST

/* All pairs of these would take minutes. */
START_TEST(merges_crowds_in_place)
{
    const int32_t n = 300000;
    double *points = test_allocate(2 * (size_t)n, sizeof *points);
    int32_t *group = test_allocate((size_t)n, sizeof *group), n_groups;
    for (int32_t i = 0; i < n; i++) {
        points[2 * i] = i % 3 + _i * 1e-18 * i;
    }
    ASSERT_OK(otreg_group_sites(2, n, points, 1e-9, &n_groups, group, points));
    ck_assert_int_eq(n_groups, 3);
    for (int32_t i = 0; i < n; i++) {
        ck_assert(group[i] == i % 3);
    }
    ASSERT_NEAR(points[4], 2, 1e-15);
    free(points);
    free(group);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, agrees_with_all_pairs, 0, 12);
    tcase_add_loop_test(tests, merges_crowds_in_place, 0, 2);
}
