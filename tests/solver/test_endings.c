/* How a solve ends without converging: each cause is named, and no other. */
#include "solver/support/samples.h"

#include "support/random.h"

#include <stdlib.h>

static const char *const causes[] = {"rounding allows", "noise in g", "gradient is wrong",
                                     "otreg_group_sites"};
enum { ROUNDING, NOISE, WRONG_GRADIENT, CLOSE_SITES };

static void assert_stalls_for(rig *r, int cause)
{
    ASSERT_FAILS(otreg_solver_solve(r->solver), OTREG_STALLED, causes[cause]);
    for (int other = 0; other < COUNT(causes); other++) {
        ck_assert_msg(other == cause || !strstr(otreg_last_error(), causes[other]), "%s",
                      otreg_last_error());
    }
}

static int spoil(rig *r, double *value, double *results)
{
    int cause = *(const int *)r->context;
    uint64_t seed = (uint64_t)rig_calls(r);
    for (int32_t i = 0; value && i < r->n; i++) {
        results[i] *= cause == NOISE                     ? 1 + 1e-7 * random_real(&seed, -1, 1)
                      : cause == WRONG_GRADIENT && i % 2 ? 0.5
                                                         : 1;
    }
    return 0;
}

START_TEST(a_stall_names_its_cause_and_the_gap)
{
    for (int cause = ROUNDING; cause < CLOSE_SITES; cause++) {
        rig *r = sample_create(sensors_recipe, ways[_i].method, ways[_i].hessian);
        r->meddle = spoil;
        r->context = &cause;
        ASSERT_OK(otreg_solver_set_curvature(r->solver, OTREG_CURVATURE_CONVEX));
        ASSERT_OK(otreg_solver_set_tolerance(r->solver, 1e-30));
        assert_stalls_for(r, cause);
        const char *gap = strstr(otreg_last_error(), "relative gap of ");
        ck_assert_ptr_nonnull(gap);
        ck_assert(cause == WRONG_GRADIENT || strtod(gap + strlen("relative gap of "), NULL) < 1e-8);
        sample_destroy(r);
    }
}
END_TEST

START_TEST(a_large_constant_in_the_gradient_is_named_with_its_remedy)
{
    rig *r = sample_create(sensors_recipe, OTREG_METHOD_AUTO, FORM_NONE);
    objective *g = sample_objective(r);
    const double per_unit = g->n * g->mean_mass, constant = 1e5; /* of `linear`, in the gradient */
    for (int32_t i = 0; i < r->n; i++) {
        g->linear[i] += constant * per_unit;
    }
    ASSERT_OK(otreg_solver_set_tolerance(r->solver, 1e-10));
    ASSERT_FAILS(otreg_solver_solve(r->solver), OTREG_STALLED, "share a constant");
    double remedy = strtod(strstr(otreg_last_error(), "add ") + strlen("add "), NULL);
    ASSERT_NEAR(remedy, -constant, 1);
    for (int32_t i = 0; i < r->n; i++) {
        g->linear[i] += remedy * per_unit;
    }
    rig_set_random_weights(r, 0, 0);
    rig_assert_solves(r);
    sample_destroy(r);
}
END_TEST

/* The first two sites are one ulp apart, and g = 3/2 sum u^2 wants them to share mass. */
START_TEST(sites_too_close_to_share_mass_are_named)
{
    otreg_prior *prior = NULL;
    ASSERT_OK(otreg_prior_create_polygon(4, (double[]){0, 0, 1, 0, 1, 1, 0, 1}, 1, &prior));
    objective g = objective_create(3, 1);
    rig *r = rig_create(prior, 3, (double[]){0.3, 0.5, nextafter(0.3, 1), 0.5, 0.8, 0.5}, 1,
                        (callbacks){objective_evaluate, objective_product, &g});
    if (_i <= FORM_DIAGONAL) {
        g.fee_weight[0] = g.fee_weight[1] = g.fee_weight[2] = 1;
        rig_set(r, OTREG_METHOD_AUTO, (form)_i);
    } else {
        rig_set_penalty(r, 1.5, 2, (double[]){1, 1, 1});
    }
    assert_stalls_for(r, CLOSE_SITES);
    ck_assert_ptr_nonnull(strstr(otreg_last_error(), "sites 0 and 1"));
    ck_assert_int_le(r->n_objectives, 200);
    rig_destroy(r);
    objective_destroy(&g);
}
END_TEST

static int count_down(void *user)
{
    return --*(int *)user == 0;
}

static int note_objective(int32_t step, double value, double norm, double length, int32_t n_cells,
                          void *user)
{
    (void)step, (void)norm, (void)length, (void)n_cells;
    *(double *)user = value;
    return 0;
}

/* One for each family of steps: proximal, Newton, by a surrogate, dual ascent, and interior. */
static rig *sample_of_family(int family)
{
    recipe what = {
        .side = 5, .alpha = 0.03, .slope = 0.05, .n_sensors = 4, .fee = family == 3 ? 0.5 : 0};
    rig *r = sample_create(what, OTREG_METHOD_AUTO, family == 1 ? FORM_DENSE : FORM_NONE);
    if (family == 2) {
        rig_set_approximation(r, 1.1);
    } else if (family == 3) {
        ASSERT_OK(otreg_solver_set_model_memory(r->solver, INT64_C(64) * r->n));
    } else if (family == 4) {
        double *volumes = rig_masses(r);
        rig_set_penalty(r, 0.01, 1, volumes);
        rig_set_random_weights(r, 10, 1);
        free(volumes);
    }
    return r;
}

START_TEST(an_interrupt_at_any_diagram_keeps_the_last_iterate)
{
    otreg_status status = OTREG_CANCELLED;
    int n_cancelled = 0;
    for (int at = 2; status != OTREG_OK; at += 1 + at / 16) {
        rig *r = sample_of_family(_i);
        double last = rig_objective(r);
        int left = at;
        ASSERT_OK(otreg_solver_set_monitor(r->solver, note_objective, &last));
        ASSERT_OK(otreg_transport_set_interrupt(r->transport, count_down, &left));
        status = otreg_solver_solve(r->solver);
        if (left <= 0) {
            ASSERT_FAILS(status, OTREG_CANCELLED, "interrupt");
            ck_assert_int_eq(left, 0);
            ASSERT_NEAR(rig_objective(r), last, 1e-14 * fabs(last));
            n_cancelled++;
        } else {
            ASSERT_OK(status);
        }
        left = -1;
        rig_assert_solves(r);
        sample_destroy(r);
    }
    ck_assert_int_gt(n_cancelled, 2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_large_constant_in_the_gradient_is_named_with_its_remedy);
    tcase_add_loop_test(tests, a_stall_names_its_cause_and_the_gap, 0, N_WAYS);
    tcase_add_loop_test(tests, sites_too_close_to_share_mass_are_named, FORM_NONE,
                        FORM_DIAGONAL + 2);
    tcase_add_loop_test(tests, an_interrupt_at_any_diagram_keeps_the_last_iterate, 0, 5);
}
