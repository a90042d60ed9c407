/* Seeded draws from all kinds of priors, sites, targets and units. */
#include "hard_case.h"
#include "support/random.h"
#include "support/test.h"

enum { CASES_PER_TEST = 10, MAX_STEPS = 150 };
#define TOLERANCE 1e-6

static int limit_steps(int32_t step, double error, void *user)
{
    (void)error, (void)user;
    return step >= MAX_STEPS;
}

static void assert_matches(uint64_t seed, int32_t n)
{
    hard_kinds kinds = hard_kinds_draw(seed);
    hard_case problem = hard_case_create(kinds, n, seed);
    ASSERT_OK(otreg_transport_set_match_monitor(problem.transport, limit_steps, NULL));
    otreg_status status = otreg_transport_match(problem.transport, problem.targets, TOLERANCE);
    ck_assert_msg(status == OTREG_OK, "seed %d, %d sites, kinds %d %d %d %d: %s", (int)seed, n,
                  kinds.prior, kinds.sites, kinds.targets, kinds.units, otreg_last_error());
    ASSERT_NEAR(hard_case_error(&problem), 0, TOLERANCE);
    hard_case_destroy(&problem);
}

/* Sizes from 1 to MAX_SITES, evenly in their logarithm. */
START_TEST(matches)
{
    for (int k = 0; k < CASES_PER_TEST; k++) {
        uint64_t seed = (uint64_t)_i * CASES_PER_TEST + (uint64_t)k;
        uint64_t state = seed * seed;
        assert_matches(seed, (int32_t)pow(MAX_SITES, random_real(&state, 0, 1)));
    }
}
END_TEST

/* Seeds and sizes at which simpler rules for empty cells, components or the start cycle or jam. */
static const int32_t traps[][2] = {{717, 2}, {346, 85}, {4820, 21}, {2, 1481}, {70, 1089}};

START_TEST(escapes_traps)
{
    assert_matches((uint64_t)traps[_i][0], traps[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, matches, 0, N_CASES / CASES_PER_TEST);
    tcase_add_loop_test(tests, escapes_traps, 0, COUNT(traps));
}
