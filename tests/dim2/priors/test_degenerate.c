/* Every kind of prior against the oracle, on small whole numbers: sites are collinear and
 * cocircular, and edges run through corners and along grid lines. EFFORT scales the seeds. */
#include "specimen.h"
#include "support/test.h"

/* Each transport goes through several weights, so its history is tested too. */
START_TEST(integrals_agree_with_the_oracle)
{
    for (int seed = 0; seed < EFFORT * (_i == CONVEX ? 100 : 30); seed++) {
        uint64_t state = (uint64_t)seed;
        prior_specimen prior = random_prior(&state, _i);
        site_specimen sites = random_sites(&state, _i == CONVEX ? 20 : 12);
        otreg_transport *transport = create_transport(&prior, &sites);
        for (int round = 0; round < 3; round++) {
            check_transport(transport, &prior, &sites, 1e-12, seed);
            draw_weights(&state, &sites);
        }
        otreg_transport_destroy(transport);
    }
}
END_TEST

static bool is_a_fault(const oracle_configuration *exact, const double point[2])
{
    bool found = false;
    for (int32_t k = 0; k < exact->n_faults; k++) {
        found |=
            hypot(point[0] - exact->faults[2 * k], point[1] - exact->faults[2 * k + 1]) < 1e-12;
    }
    return found;
}

/* Returns whether (DC) holds. */
static bool check_configuration(otreg_transport *transport, const oracle_configuration *exact,
                                int seed)
{
    int32_t holds, n_triples;
    double point[2];
    const int32_t *triples;
    ASSERT_OK(otreg_transport_check_differentiability(transport, &holds, point));
    ck_assert_msg(holds == (exact->n_faults == 0), "seed %d: (DC) is %d", seed, holds);
    if (!holds) {
        ck_assert_msg(is_a_fault(exact, point), "seed %d: (DC) holds at the point", seed);
        ASSERT_REFUSED(otreg_transport_get_configuration(transport, &n_triples, &triples), NULL);
        return false;
    }
    ASSERT_OK(otreg_transport_get_configuration(transport, &n_triples, &triples));
    ck_assert_msg(n_triples == exact->n_triples &&
                      memcmp(triples, exact->triples, 3 * (size_t)n_triples * sizeof *triples) == 0,
                  "seed %d: the triples differ", seed);
    return true;
}

START_TEST(configurations_agree_with_the_oracle)
{
    int n_cases = 0, n_holding = 0;
    for (int seed = 0; seed < EFFORT * 300; seed++) {
        uint64_t state = (uint64_t)seed;
        prior_specimen prior = random_prior(&state, CONVEX);
        site_specimen sites = random_sites(&state, 14);
        otreg_transport *transport = create_transport(&prior, &sites);
        for (int round = 0; round < 3; round++, n_cases++) {
            draw_weights(&state, &sites);
            ASSERT_OK((sites.weights_are_xi ? otreg_transport_set_xi : otreg_transport_set_weights)(
                transport, sites.weights));
            oracle_configuration exact =
                oracle_configure(prior.n_points, prior.points, sites_for_oracle(&sites));
            n_holding += check_configuration(transport, &exact, seed);
            oracle_configuration_release(&exact);
        }
        otreg_transport_destroy(transport);
    }
    ck_assert_msg(n_holding > n_cases / 5 && n_holding < n_cases - n_cases / 5,
                  "(DC) holds in %d of %d cases, so one answer is hardly tested", n_holding,
                  n_cases);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, integrals_agree_with_the_oracle, 0, N_KINDS);
    tcase_add_test(tests, configurations_agree_with_the_oracle);
}
