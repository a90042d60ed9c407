/* Callbacks that decline, give up, or lie. */
#include "solver/support/samples.h"

#include "support/random.h"

typedef enum fault { DECLINE, NAN_VALUE, INFINITE_RESULT, GIVE_UP } fault;

typedef struct plan {
    fault kind;
    int64_t first, last; /* the calls that fail, of both kinds together, from 1 */
} plan;

static int fail_as_planned(rig *r, double *value, double *results)
{
    const plan *p = r->context;
    if (rig_calls(r) < p->first || rig_calls(r) > p->last) {
        return 0;
    }
    if (p->kind == NAN_VALUE) {
        *(value ? value : results) = NAN;
    } else if (p->kind == INFINITE_RESULT) {
        results[r->n - 1] = -INFINITY;
    }
    return p->kind == DECLINE ? 5 : p->kind == GIVE_UP ? -7 : 0;
}

/* After the ways for any g come the diagonal one, and bounds. */
enum { N_SETTINGS = N_WAYS + 2 };

static rig *failing_sample(int setting, plan *p)
{
    recipe what = {.side = 4, .alpha = 1, .slope = 2, .fee = 0.5, .fee_loss = LOSS_QUARTIC};
    way how = setting < N_WAYS ? ways[setting] : (way){OTREG_METHOD_AUTO, FORM_DIAGONAL};
    rig *r = sample_create(what, how.method, how.hessian);
    if (setting == N_SETTINGS - 1) {
        double upper[16];
        for (int i = 0; i < COUNT(upper); i++) {
            upper[i] = 0.3;
        }
        rig_set_bounds(r, NULL, upper);
    }
    r->meddle = fail_as_planned;
    r->context = p;
    return r;
}

static int64_t calls_without_faults(int setting)
{
    rig *r = failing_sample(setting, &(plan){DECLINE, 0, 0});
    rig_assert_solves(r);
    int64_t calls = rig_calls(r);
    sample_destroy(r);
    return calls < 40 ? calls : 40;
}

static int callback_code(const rig *r)
{
    int code = 0;
    ASSERT_OK(otreg_solver_get_callback_code(r->solver, &code));
    return code;
}

START_TEST(any_call_after_the_first_may_decline)
{
    int64_t n_calls = calls_without_faults(_i);
    for (int64_t call = 2; call <= n_calls; call++) {
        for (fault kind = DECLINE; kind < GIVE_UP; kind++) {
            plan p = {kind, call, call + call % 3};
            rig *r = failing_sample(_i, &p);
            rig_assert_solves(r);
            sample_destroy(r);
        }
    }
}
END_TEST

START_TEST(at_the_start_there_is_no_shorter_step)
{
    plan p = {(fault)_i, 1, 1};
    rig *r = failing_sample(0, &p);
    ASSERT_FAILS(otreg_solver_solve(r->solver), OTREG_ERROR_CALLBACK, "no shorter step");
    ck_assert_int_eq(callback_code(r), _i == DECLINE ? 5 : 0);
    ASSERT_REFUSED(otreg_solver_get_objective(r->solver, &(double){0}), "no iterate");
    rig_assert_solves(r);
    sample_destroy(r);
}
END_TEST

START_TEST(an_objective_that_always_declines_stalls_at_the_start)
{
    plan p = {DECLINE, 2, INT64_MAX};
    rig *r = failing_sample(_i, &p);
    double start = rig_objective(r);
    ASSERT_FAILS(otreg_solver_solve(r->solver), OTREG_STALLED, "no shorter step");
    ck_assert_int_le(rig_calls(r), 130);
    ASSERT_NEAR(rig_objective(r), start, 0);
    sample_destroy(r);
}
END_TEST

START_TEST(giving_up_keeps_the_last_iterate)
{
    int64_t n_calls = calls_without_faults(_i);
    for (int64_t call = 2; call <= n_calls; call++) {
        plan p = {GIVE_UP, call, call};
        rig *r = failing_sample(_i, &p);
        ASSERT_FAILS(otreg_solver_solve(r->solver), OTREG_ERROR_CALLBACK, "code -7");
        ck_assert_int_eq(callback_code(r), -7);
        ck_assert_int_eq(rig_calls(r), call);
        double reported = NAN;
        ASSERT_OK(otreg_solver_get_objective(r->solver, &reported));
        ASSERT_NEAR(rig_objective(r), reported, 1e-15);
        rig_assert_solves(r);
        ck_assert_int_eq(callback_code(r), 0);
        sample_destroy(r);
    }
}
END_TEST

static int negate_gradient(rig *r, double *value, double *results)
{
    for (int32_t i = 0; value && i < r->n; i++) {
        results[i] = -results[i];
    }
    return 0;
}

START_TEST(a_wrong_gradient_stalls_and_points_to_the_check)
{
    rig *r = sample_create(sensors_recipe, ways[_i].method, ways[_i].hessian);
    r->meddle = negate_gradient;
    ASSERT_FAILS(otreg_solver_solve(r->solver), OTREG_STALLED, "otreg_solver_check_derivatives");
    ck_assert_int_le(r->n_objectives, ways[_i].method == OTREG_METHOD_FIXED_POINT ? 2000 : 400);
    sample_destroy(r);
}
END_TEST

static int add_noise(rig *r, double *value, double *results)
{
    double level = *(const double *)r->context;
    uint64_t seed = (uint64_t)rig_calls(r);
    if (value) {
        *value *= 1 + level * random_real(&seed, -1, 1);
    }
    for (int32_t i = 0; i < r->n; i++) {
        results[i] *= 1 + level * random_real(&seed, -1, 1);
    }
    return 0;
}

/* As from a PDE that is solved by iteration. The noise in J hides its last decreases. */
START_TEST(noise_allows_what_tolerance_it_can)
{
    rig *r = sample_create(sensors_recipe, ways[_i].method, ways[_i].hessian);
    r->meddle = add_noise;
    r->context = &(double){1e-6};
    ASSERT_OK(otreg_solver_set_tolerance(r->solver, 1e-4));
    ASSERT_OK(otreg_solver_solve(r->solver));
    ASSERT_NEAR(rig_optimality_error(r), 0, 1.1e-4);

    int64_t to_converge = r->n_objectives;
    ASSERT_OK(otreg_solver_set_tolerance(r->solver, 1e-9));
    ASSERT_FAILS(otreg_solver_solve(r->solver), OTREG_STALLED, "noise");
    ASSERT_NEAR(rig_optimality_error(r), 0, 1e-3);
    ck_assert_int_le(r->n_objectives, 5 * to_converge + 400);
    sample_destroy(r);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_call_after_the_first_may_decline, 0, N_SETTINGS);
    tcase_add_loop_test(tests, at_the_start_there_is_no_shorter_step, DECLINE, GIVE_UP);
    tcase_add_loop_test(tests, an_objective_that_always_declines_stalls_at_the_start, 0,
                        N_SETTINGS);
    tcase_add_loop_test(tests, giving_up_keeps_the_last_iterate, 0, N_SETTINGS);
    tcase_add_loop_test(tests, a_wrong_gradient_stalls_and_points_to_the_check, 0, N_WAYS);
    tcase_add_loop_test(tests, noise_allows_what_tolerance_it_can, 0, N_WAYS);
}
