/* What otreg_transport_match() promises, on problems whose answer is known. */
#include "hard_case.h"
#include "support/random.h"
#include "transport/boxes.h"

#include <stdlib.h>

static otreg_transport *on_square(int32_t n, const double *sites)
{
    return box_transport((double[]){0, 0, 1, 1}, n, sites);
}

static double matched_cost(otreg_transport *transport, const double *masses)
{
    double cost;
    ASSERT_OK(otreg_transport_match(transport, masses, 1e-11));
    ASSERT_OK(otreg_transport_get_cost(transport, &cost));
    return cost;
}

/* The integral of (x - site)^2 from `from` to `to`. */
static double line_cost(double from, double to, double site)
{
    double middle = (from + to) / 2 - site;
    return (to - from) * (middle * middle + (to - from) * (to - from) / 12);
}

static const double distances[] = {0, 3, 1e3, 1e9};

/* The cells are then strips, in the order of their sites. */
START_TEST(matches_sites_on_a_line_at_any_distance)
{
    const double masses[] = {0.1, 0, 0.35, 0.05, 0.5, 0};
    double sites[2 * COUNT(masses)];
    double expected = line_cost(0, 1, distances[_i]);
    double left = 0;
    for (int i = 0; i < COUNT(masses); i++) {
        sites[2 * i] = distances[_i] + i * i;
        sites[2 * i + 1] = distances[_i];
        expected += line_cost(left, left + masses[i], sites[2 * i]);
        left += masses[i];
    }
    otreg_transport *transport = on_square(COUNT(masses), sites);
    ASSERT_NEAR(matched_cost(transport, masses), expected, 1e-10 * expected);
    otreg_transport_destroy(transport);
}
END_TEST

/* The second cell must take the end of the first island, and the start of the second. */
START_TEST(carries_mass_across_a_gap)
{
    const double pixels[] = {1, 0, 0, 0, 1};
    const double sites[] = {0.5, 0.5, 4, 0.5, 4.5, 0.5};
    const double share = pow(10, -1 - 4 * _i);
    const double masses[] = {1 - share, share + 0.25, 0.75};
    otreg_prior *prior;
    otreg_transport *transport;
    ASSERT_OK(otreg_prior_create_image(5, 1, pixels, (double[]){0, 0, 5, 1}, &prior));
    ASSERT_OK(otreg_transport_create(prior, 3, sites, &transport));
    double expected = 2 * line_cost(0, 1, 0.5) + line_cost(0, 1 - share, 0.5) +
                      line_cost(1 - share, 1, 4) + line_cost(4, 4.25, 4) + line_cost(4.25, 5, 4.5);
    ASSERT_NEAR(matched_cost(transport, masses), expected, 1e-9);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}
END_TEST

START_TEST(gives_one_site_everything)
{
    const double sites[] = {7, 7, 0.5, 0.5, 0.25, 0.5};
    const double masses[] = {1, 0, 0};
    otreg_transport *transport = on_square(1 + 2 * _i, sites);
    ASSERT_NEAR(matched_cost(transport, masses), 2 * line_cost(0, 1, 7), 1e-12);
    otreg_transport_destroy(transport);
}
END_TEST

enum { N_GRADIENT = 12 };
static const prior_kind gradient_priors[] = {PRIOR_SQUARE, PRIOR_TRIANGLES, PRIOR_WAVES};

/* W_2^2 after a move of the masses and the sites along a random direction, and that direction's
 * product with the gradients. */
static double moved_cost(const hard_case *problem, double in_masses, double in_sites, double *slope)
{
    double masses[N_GRADIENT], mass_gradient[N_GRADIENT];
    double sites[2 * N_GRADIENT], site_gradient[2 * N_GRADIENT];
    ASSERT_OK(otreg_transport_get_cost_gradients(problem->transport, mass_gradient, site_gradient));
    *slope = 0;
    for (int i = 0; i < N_GRADIENT; i++) {
        double change = in_masses * problem->mean_mass * (sin(i) - sin((i + 1) % N_GRADIENT));
        masses[i] = problem->targets[i] + change;
        *slope += mass_gradient[i] * change;
    }
    for (int k = 0; k < 2 * N_GRADIENT; k++) {
        sites[k] = problem->sites[k] + in_sites * cos(k * k);
        *slope += site_gradient[k] * in_sites * cos(k * k);
    }
    otreg_transport *transport;
    ASSERT_OK(otreg_transport_create(problem->prior, N_GRADIENT, sites, &transport));
    double cost = matched_cost(transport, masses);
    otreg_transport_destroy(transport);
    return cost;
}

START_TEST(gradients_agree_with_finite_differences)
{
    hard_kinds kinds = {.prior = gradient_priors[_i / 2], .targets = TARGETS_RANDOM};
    hard_case problem = hard_case_create(kinds, N_GRADIENT, (uint64_t)_i);
    matched_cost(problem.transport, problem.targets);
    double in_masses = _i % 2 ? 1e-4 : 0;
    double in_sites = _i % 2 ? 0 : 1e-4;
    double slope;
    double behind = moved_cost(&problem, -in_masses, -in_sites, &slope);
    double ahead = moved_cost(&problem, in_masses, in_sites, &slope);
    ASSERT_NEAR((ahead - behind) / 2, slope, 1e-4 * fabs(slope));
    hard_case_destroy(&problem);
}
END_TEST

typedef struct watch {
    const hard_case *problem;
    int32_t n_calls, cancel_at;
    double last_error;
} watch;

static int watch_match(int32_t step, double error, void *user)
{
    watch *seen = user;
    ck_assert_int_eq(step, seen->n_calls++);
    ASSERT_NEAR(error, hard_case_error(seen->problem), 1e-10);
    seen->last_error = error;
    return step == seen->cancel_at;
}

static watch watched_match(const hard_case *problem, int32_t cancel_at, otreg_status expected)
{
    watch seen = {problem, 0, cancel_at, NAN};
    ASSERT_OK(otreg_transport_set_match_monitor(problem->transport, watch_match, &seen));
    ASSERT_FAILS(otreg_transport_match(problem->transport, problem->targets, 1e-9), expected,
                 expected == OTREG_OK ? NULL : "monitor");
    ASSERT_OK(otreg_transport_set_match_monitor(problem->transport, NULL, NULL));
    return seen;
}

START_TEST(goes_on_from_where_it_was_cancelled)
{
    hard_kinds kinds = {.prior = PRIOR_WAVES, .sites = SITES_FAR};
    hard_case whole = hard_case_create(kinds, 300, 1);
    hard_case halves = hard_case_create(kinds, 300, 1);
    int32_t n_steps = watched_match(&whole, -1, OTREG_OK).n_calls - 1;
    ck_assert_int_eq(watched_match(&halves, 0, OTREG_CANCELLED).n_calls, 1);
    watch first = watched_match(&halves, n_steps - 2, OTREG_CANCELLED);
    ASSERT_NEAR(hard_case_error(&halves), first.last_error, 1e-10);
    ck_assert_int_eq(watched_match(&halves, -1, OTREG_OK).n_calls - 1, 2);
    ck_assert_int_eq(watched_match(&halves, -1, OTREG_OK).n_calls - 1, 0);
    hard_case_destroy(&whole);
    hard_case_destroy(&halves);
}
END_TEST

START_TEST(recovers_from_any_weights)
{
    const double offsets[] = {0, 0, 0, 1e12};
    const double sizes[] = {1e-3, 1, 1e300, 1e-3};
    hard_case problem = hard_case_create((hard_kinds){0}, 200, 2);
    uint64_t state = 3;
    double weights[200];
    for (int i = 0; i < COUNT(weights); i++) {
        weights[i] = offsets[_i] + sizes[_i] * random_real(&state, -1, 1);
    }
    ASSERT_OK(otreg_transport_set_weights(problem.transport, weights));
    ASSERT_OK(otreg_transport_match(problem.transport, problem.targets, 1e-10));
    ASSERT_NEAR(hard_case_error(&problem), 0, 1e-10);
    hard_case_destroy(&problem);
}
END_TEST

/* Far sites are matched in xi, and a psi of the size of |a|^2 would lose their cells. */
START_TEST(leaves_weights_that_can_be_stored)
{
    enum { N = 100 };
    double sites[2 * N], masses[N], weights[N];
    uint64_t state = 6;
    for (int k = 0; k < 2 * N; k++) {
        sites[k] = 1e5 + random_real(&state, 0, 1);
        masses[k / 2] = 1.0 / N;
    }
    otreg_transport *transport = on_square(N, sites);
    ASSERT_OK(otreg_transport_match(transport, masses, 1e-7));
    ASSERT_OK(otreg_transport_get_weights(transport, weights));
    ASSERT_OK(otreg_transport_set_weights(transport, weights));
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    for (int i = 0; i < N; i++) {
        ASSERT_NEAR(masses[i], 1.0 / N, 1e-7 / N);
    }
    otreg_transport_destroy(transport);
}
END_TEST

/* Half of the tolerance goes to a total that is off, and the cells must share that evenly. */
START_TEST(bears_a_total_that_is_slightly_off)
{
    hard_kinds kinds = {.prior = (prior_kind)(_i / 2), .targets = TARGETS_ONE_HEAVY};
    hard_case problem = hard_case_create(kinds, 50, 7);
    problem.targets[0] += (_i % 2 ? 0.49e-9 : -0.49e-9) * problem.n * problem.mean_mass;
    ASSERT_OK(otreg_transport_match(problem.transport, problem.targets, 1e-9));
    ASSERT_NEAR(hard_case_error(&problem), 0, 1e-9);
    hard_case_destroy(&problem);
}
END_TEST

/* Rescaling to a total of 1 + d moves the largest of these masses, 2 means, by 2 d means. */
START_TEST(rescales_within_half_the_tolerance)
{
    const double sites[] = {0.1, 0.5, 0.4, 0.5, 0.6, 0.5, 0.9, 0.5};
    const double exact[] = {0.125, 0.5, 0.125, 0.25}, sign = _i ? 1 : -1;
    double given[4], masses[4];
    otreg_transport *transport = on_square(4, sites);
    for (int i = 0; i < 4; i++) {
        given[i] = exact[i] * (1 + sign * 1e-3);
    }
    ASSERT_REFUSED(otreg_transport_match(transport, given, 3.9e-3), "half the tolerance");
    ASSERT_OK(otreg_transport_match(transport, given, 4.1e-3));
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    for (int i = 0; i < 4; i++) {
        ASSERT_NEAR(masses[i], given[i], 4.1e-3 / 4);
    }
    otreg_transport_destroy(transport);
}
END_TEST

START_TEST(takes_masses_as_rounding_leaves_them)
{
    const double sites[] = {0.1, 0.5, 0.4, 0.5, 0.9, 0.5}, third = 1.0F / 3;
    otreg_transport *transport = on_square(3, sites);
    double masses[3];
    ASSERT_OK(otreg_transport_match(transport, (double[]){third, third, third}, 1e-4));
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    ASSERT_NEAR(masses[1], 1.0 / 3, 1e-4 / 3);
    ASSERT_REFUSED(otreg_transport_match(transport, (double[]){0.5, -1e-10, 0.5}, 1e-6),
                   "masses[1]");
    ASSERT_NEAR(matched_cost(transport, (double[]){0.5, 0.3 - 0.1 - 0.2, 0.5}),
                line_cost(0, 1, 0.5) + line_cost(0, 0.5, 0.1) + line_cost(0.5, 1, 0.9), 1e-11);
    otreg_transport_destroy(transport);
}
END_TEST

/* One pair gets the weight 0, which is fine enough. The other cannot have it too. */
START_TEST(names_sites_that_cannot_share_mass)
{
    const double sites[] = {0.3, 0.5, 0.1 + 0.2, 0.5, 0.8, 0.5, nextafter(0.8, 1), 0.5};
    otreg_transport *transport = on_square(3, sites);
    ASSERT_NEAR(matched_cost(transport, (double[]){0.25, 0.5, 0.25}),
                line_cost(0, 1, 0.5) + line_cost(0, 0.75, 0.3) + line_cost(0.75, 1, 0.8), 1e-11);
    otreg_transport_destroy(transport);
    transport = on_square(4, sites);
    ASSERT_FAILS(otreg_transport_match(transport, (double[]){0.1, 0.6, 0.13, 0.17}, 1e-6),
                 OTREG_STALLED, "otreg_group_sites");
    ck_assert(strstr(otreg_last_error(), "sites 0 and 1") ||
              strstr(otreg_last_error(), "sites 2 and 3"));
    otreg_transport_destroy(transport);
}
END_TEST

static int count_down(void *user)
{
    return --*(int *)user < 0;
}

/* Far sites need a start, whose search takes many diagrams before the monitor's next call. */
START_TEST(stops_between_any_two_diagrams)
{
    int n_cancelled = 0;
    for (int allowed = 0;; allowed++, n_cancelled++) {
        hard_case problem =
            hard_case_create((hard_kinds){.prior = PRIOR_DISCS, .sites = SITES_FAR}, 40, 1);
        int left = allowed;
        ASSERT_OK(otreg_transport_set_interrupt(problem.transport, count_down, &left));
        otreg_status status = otreg_transport_match(problem.transport, problem.targets, 1e-9);
        ASSERT_FAILS(status, left < 0 ? OTREG_CANCELLED : OTREG_OK, left < 0 ? "interrupt" : NULL);
        ck_assert_int_ge(left, -1);
        ck_assert(isfinite(hard_case_error(&problem))); /* a getter is not interrupted */
        left = 1000000;
        ASSERT_OK(otreg_transport_match(problem.transport, problem.targets, 1e-9));
        hard_case_destroy(&problem);
        if (status == OTREG_OK) {
            break;
        }
    }
    ck_assert_int_gt(n_cancelled, 10);
}
END_TEST

static int note_step(int32_t step, double error, void *user)
{
    (void)error;
    *(int32_t *)user = step;
    return 0;
}

static int32_t steps_to_equal_masses(const otreg_prior *prior, otreg_transport *transport,
                                     int32_t n)
{
    double total, *masses = test_allocate((size_t)n, sizeof *masses);
    int32_t steps = -1;
    ASSERT_OK(otreg_prior_get_mass(prior, &total));
    for (int32_t i = 0; i < n; i++) {
        masses[i] = total / n;
    }
    ASSERT_OK(otreg_transport_set_match_monitor(transport, note_step, &steps));
    ASSERT_OK(otreg_transport_match(transport, masses, 1e-6));
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    for (int32_t i = 0; i < n; i++) {
        ASSERT_NEAR(masses[i], total / n, 1e-6 * total / n);
    }
    free(masses);
    return steps;
}

/* One gap a step would take a step for nearly each of the islands. */
START_TEST(balances_all_islands_at_once)
{
    enum { SIDE = 512, N_ISLANDS = 150, N = 500 };
    static double pixels[SIDE * SIDE], sites[2 * N];
    int32_t island[N_ISLANDS];
    uint64_t state = (uint64_t)_i;
    for (int k = 0; k < N_ISLANDS; k++) {
        island[k] = (int32_t)random_integer(&state, 0, SIDE * SIDE - 1);
        pixels[island[k]] = exp(random_real(&state, -2, 2));
    }
    for (int k = 0; k < 2 * N; k++) {
        int32_t pixel = island[k / 2 % N_ISLANDS], corner = k % 2 ? pixel / SIDE : pixel % SIDE;
        sites[k] = _i ? random_real(&state, 0, SIDE) : corner + random_real(&state, 0, 1);
    }
    otreg_prior *prior;
    otreg_transport *transport;
    ASSERT_OK(otreg_prior_create_image(SIDE, SIDE, pixels, (double[]){0, 0, SIDE, SIDE}, &prior));
    ASSERT_OK(otreg_transport_create(prior, N, sites, &transport));
    ck_assert_int_le(steps_to_equal_masses(prior, transport, N), N_ISLANDS / 5);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}
END_TEST

/* The sites are first spread as Lloyd's method leaves them. */
START_TEST(takes_four_steps_after_small_moves)
{
    enum { N = 2500 };
    hard_case problem = hard_case_create((hard_kinds){0}, N, 8);
    for (int round = 0; round < 3; round++) {
        steps_to_equal_masses(problem.prior, problem.transport, N);
        ASSERT_OK(otreg_transport_get_centroids(problem.transport, problem.sites));
        ASSERT_OK(otreg_transport_set_sites(problem.transport, problem.sites));
    }
    steps_to_equal_masses(problem.prior, problem.transport, N);
    uint64_t state = 9;
    for (int k = 0; k < 2 * N; k++) {
        problem.sites[k] += random_real(&state, -0.1, 0.1) / sqrt(N);
    }
    ASSERT_OK(otreg_transport_set_sites(problem.transport, problem.sites));
    ck_assert_int_le(steps_to_equal_masses(problem.prior, problem.transport, N), 4);
    hard_case_destroy(&problem);
}
END_TEST

START_TEST(stalls_soon_where_rounding_forbids_the_tolerance)
{
    hard_case problem = hard_case_create((hard_kinds){.prior = (prior_kind)_i}, 100, 4);
    watch seen = {&problem, 0, 100, NAN};
    ASSERT_OK(otreg_transport_set_match_monitor(problem.transport, watch_match, &seen));
    ASSERT_FAILS(otreg_transport_match(problem.transport, problem.targets, 1e-300), OTREG_STALLED,
                 "rounding");
    ASSERT_NEAR(hard_case_error(&problem), 0, 1e-10);
    hard_case_destroy(&problem);
}
END_TEST

START_TEST(splits_a_cell_between_sites_one_ulp_apart)
{
    const double sites[] = {0.1, 0.2, 0.9, 0.3, 0.5, 0.75, nextafter(0.5, 1), 0.75};
    const double masses[] = {0.2, 0.3, 0.1, 0.4};
    otreg_transport *transport = on_square(4, sites);
    ASSERT_OK(otreg_transport_match(transport, masses, 1e-10));
    otreg_transport_destroy(transport);
}
END_TEST

START_TEST(refuses_other_totals_and_changes_nothing)
{
    const double sites[] = {0.25, 0.5, 0.75, 0.5};
    otreg_transport *transport = on_square(2, sites);
    ASSERT_REFUSED(otreg_transport_match(transport, (double[]){0.5, 0.75}, 1e-6),
                   "sum to 1.25, but the prior's mass is 1");
    ASSERT_REFUSED(otreg_transport_match(transport, (double[]){0.5, 0.4999999}, 1e-7),
                   "sum to 0.9999999, but");
    ASSERT_REFUSED(otreg_transport_match(transport, (double[]){1e308, 1e308}, 1e-6), "sum to inf");
    ASSERT_REFUSED(otreg_transport_match(transport, (double[]){1.5, -0.5}, 1e-6), "masses[1]");
    double weights[2];
    ASSERT_OK(otreg_transport_get_weights(transport, weights));
    ck_assert(weights[0] == 0 && weights[1] == 0);
    ASSERT_OK(otreg_transport_match(transport, (double[]){0.25, 0.75 + 1e-14}, 1e-12));
    ASSERT_OK(otreg_transport_match(transport, (double[]){0.3333333333, 0.6666666666}, 1e-8));
    otreg_transport_destroy(transport);
}
END_TEST

START_TEST(gives_the_same_bits_on_any_number_of_threads)
{
    enum { N = 3000 };
    static double weights[2][N];
    for (int k = 0; k < 2; k++) {
        hard_case problem = hard_case_create((hard_kinds){.prior = PRIOR_WAVES}, N, 5);
        ASSERT_OK(otreg_transport_set_threads(problem.transport, 1 + 2 * k));
        ASSERT_OK(otreg_transport_match(problem.transport, problem.targets, 1e-8));
        ASSERT_OK(otreg_transport_get_weights(problem.transport, weights[k]));
        hard_case_destroy(&problem);
    }
    for (int i = 0; i < N; i++) {
        ASSERT_NEAR(weights[0][i], weights[1][i], 0);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, matches_sites_on_a_line_at_any_distance, 0, COUNT(distances));
    tcase_add_loop_test(tests, carries_mass_across_a_gap, 0, 3);
    tcase_add_loop_test(tests, gives_one_site_everything, 0, 2);
    tcase_add_loop_test(tests, gradients_agree_with_finite_differences, 0,
                        2 * COUNT(gradient_priors));
    tcase_add_test(tests, goes_on_from_where_it_was_cancelled);
    tcase_add_loop_test(tests, recovers_from_any_weights, 0, 4);
    tcase_add_test(tests, leaves_weights_that_can_be_stored);
    tcase_add_loop_test(tests, bears_a_total_that_is_slightly_off, 0, 2 * N_PRIOR_KINDS);
    tcase_add_loop_test(tests, stalls_soon_where_rounding_forbids_the_tolerance, 0, N_PRIOR_KINDS);
    tcase_add_loop_test(tests, rescales_within_half_the_tolerance, 0, 2);
    tcase_add_test(tests, takes_masses_as_rounding_leaves_them);
    tcase_add_test(tests, names_sites_that_cannot_share_mass);
    tcase_add_test(tests, stops_between_any_two_diagrams);
    tcase_add_loop_test(tests, balances_all_islands_at_once, 0, 2);
    tcase_add_test(tests, takes_four_steps_after_small_moves);
    tcase_add_test(tests, splits_a_cell_between_sites_one_ulp_apart);
    tcase_add_test(tests, refuses_other_totals_and_changes_nothing);
    tcase_add_test(tests, gives_the_same_bits_on_any_number_of_threads);
}
