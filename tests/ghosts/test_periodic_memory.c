/* Fails each allocation of a periodic transport in turn. */
#include "host/heap.h"
#include "support/test.h"

#include <stdbool.h>

enum { N = 16, N_STEPS = 7 };

typedef struct scene {
    const otreg_prior *plain;
    otreg_prior *prior;
    otreg_transport *transport;
    double sites[2 * N], values[2 * N], cost;
} scene;

static otreg_status take_step(scene *s, int step)
{
    int32_t count;
    const int32_t *indices;
    const double *values;
    switch (step) {
    case 0:
        return otreg_prior_create_periodic(s->plain, (int32_t[]){1, 1}, &s->prior);
    case 1:
        return otreg_transport_create(s->prior, N, s->sites, &s->transport);
    case 2:
        return otreg_transport_get_theta(s->transport, &indices, &indices, &values);
    case 3:
        return otreg_transport_get_cell(s->transport, 0, &count, &values, &indices);
    case 4:
        return otreg_transport_get_centroids(s->transport, s->values);
    case 5:
        return otreg_transport_set_sites(s->transport, s->sites);
    default:
        return otreg_transport_get_cost(s->transport, &s->cost);
    }
}

/* A grid with facets in the faces, on a square and on a domain that misses a corner of it. */
START_TEST(a_failed_call_leaks_nothing_and_can_be_repeated)
{
    const double corners[] = {0, 0, 1, 0, 1, 0.75, _i ? 0.75 : 1, 1, 0, 1};
    otreg_prior *plain;
    ASSERT_OK(otreg_prior_create_polygon(5, corners, 1, &plain));
    double expected = 0;
    for (long request = 0, failed = 1; failed; request++) {
        heap_state *heap = heap_watch(request, request);
        scene s = {.plain = plain};
        for (int k = 0; k < 2 * N; k++) {
            int place = k % 2 ? k / 8 : k / 2 % 4;
            s.sites[k] = (place + 0.5) / 4;
        }
        bool recovered = true; /* Check allocates too, so its assertions come afterwards */
        for (int step = 0; recovered && step < N_STEPS; step++) {
            otreg_status status = take_step(&s, step);
            recovered = status == OTREG_OK ||
                        (status == OTREG_ERROR_MEMORY && take_step(&s, step) == OTREG_OK);
        }
        otreg_transport_destroy(s.transport);
        otreg_prior_destroy(s.prior);
        long n_leaked = heap->n_blocks;
        failed = request == 0 || heap->n_failures > 0;
        heap_watch(0, 0);
        ck_assert_msg(recovered, "request %ld: %s", request, otreg_last_error());
        ck_assert_int_eq(n_leaked, 0);
        expected = request == 0 ? s.cost : expected;
        ASSERT_NEAR(s.cost, expected, 0);
    }
    otreg_prior_destroy(plain);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_failed_call_leaks_nothing_and_can_be_repeated, 0, 2);
}
