/* AUTO solves seeded random problems. Below this alpha, rounding keeps a few from the tolerance. */
#include "solver/support/draw.h"

static const double least_alpha = 3e-4;

enum { BATCH = 20, N_BATCHES = SLOW ? 100 : 10, MAX_SITES = SLOW ? 64 : 36 };

START_TEST(auto_solves_random_problems)
{
    for (int k = 0; k < BATCH; k++) {
        draw *d = draw_create((uint64_t)_i * BATCH + (uint64_t)k, MAX_SITES, least_alpha);
        otreg_status status = otreg_solver_solve(d->r->solver);
        ck_assert_msg(status == OTREG_OK, "%s: %s", d->description, otreg_last_error());
        ck_assert_msg(rig_optimality_error(d->r) <= 1e-6, "%s is not optimal", d->description);
        draw_destroy(d);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, auto_solves_random_problems, 0, N_BATCHES);
}
