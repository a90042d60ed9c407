#include "spatial/hilbert.h"
#include "support/test.h"

enum { SIDE = 32, N = SIDE * SIDE };

/* A Hilbert curve goes through a grid in single steps, however small a part of the sites' box the
 * grid takes up. The last site is far away. */
START_TEST(it_steps_from_neighbour_to_neighbour)
{
    static double points[2 * (N + 1)];
    static int32_t order[N + 1];
    const double step = _i ? 0x1p-900 : 1;
    const int32_t n = N + _i;
    for (int32_t i = 0; i < N; i++) {
        int32_t scrambled = i * 37 % N, row = scrambled / SIDE;
        points[2 * i] = step * (scrambled % SIDE);
        points[2 * i + 1] = step * row;
    }
    points[2 * N] = 1e60;
    ASSERT_OK(otr_hilbert_order(2, n, points, order));
    for (int32_t k = 1; k < N; k++) {
        const double *from = points + 2 * order[k - 1], *to = points + 2 * order[k];
        ck_assert(fabs(to[0] - from[0]) + fabs(to[1] - from[1]) == step);
    }
}
END_TEST

START_TEST(coinciding_sites_are_named_among_many)
{
    static double points[2 * N];
    static int32_t order[N];
    for (int32_t i = 0; i < N; i++) {
        points[2 * i] = ldexp(1, -i);
    }
    points[2 * 402] = points[2 * 17];
    points[2 * 402 + 1] = -0.0;
    ASSERT_REFUSED(otr_hilbert_order(2, N, points, order), "sites 17 and 402 coincide");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_steps_from_neighbour_to_neighbour, 0, 2);
    tcase_add_test(tests, coinciding_sites_are_named_among_many);
}
