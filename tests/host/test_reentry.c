/* Calls into a handle from its own callbacks: reading works, changing is refused, destroying is
 * safe, and the call that is running gets the bits that it would have got undisturbed. */
#include "scene.h"
#include "support/test.h"

static double targets[SCENE_SITES];

static void meddle_with_transport(otreg_transport *transport)
{
    ASSERT_REFUSED(otreg_transport_set_weights(transport, targets), "callback");
    ASSERT_REFUSED(otreg_transport_set_xi(transport, targets), "callback");
    ASSERT_REFUSED(otreg_transport_set_threads(transport, 2), "callback");
    ASSERT_REFUSED(otreg_transport_match(transport, targets, 1e-6), "callback");
    ASSERT_REFUSED(otreg_transport_set_match_monitor(transport, NULL, NULL), "callback");

    otreg_solver *second;
    ASSERT_OK(otreg_solver_create(transport, 1, scene_objective, NULL, &second));
    ASSERT_REFUSED(otreg_solver_solve(second), "callback");
    otreg_solver_destroy(second);

    double values[2 * SCENE_SITES];
    int32_t count;
    const int32_t *indices, *columns;
    const double *lent;
    ASSERT_OK(otreg_transport_get_masses(transport, values));
    ASSERT_OK(otreg_transport_get_centroids(transport, values));
    ASSERT_OK(otreg_transport_get_theta(transport, &indices, &columns, &lent));
    ASSERT_OK(otreg_transport_get_cell(transport, 1, &count, &lent, &indices));
    ASSERT_OK(otreg_transport_check_differentiability(transport, &count, NULL));
    ASSERT_OK(otreg_transport_write_svg(transport, "/dev/null"));
}

static void meddle_with_solver(otreg_solver *solver)
{
    double number;
    ASSERT_REFUSED(otreg_solver_solve(solver), "callback");
    ASSERT_REFUSED(otreg_solver_step(solver), "callback");
    ASSERT_REFUSED(otreg_solver_evaluate(solver, &number, NULL, NULL), "callback");
    ASSERT_REFUSED(otreg_solver_check_derivatives(solver, &number, NULL), "callback");
    ASSERT_REFUSED(otreg_solver_start_from_control(solver, targets), "callback");
    ASSERT_REFUSED(otreg_solver_get_gap(solver, &number), "callback");
    for (int form = SCENE_PRODUCT; form < N_SCENE_HESSIANS; form++) {
        ASSERT_REFUSED(scene_set_hessian(solver, (scene_hessian)form), "callback");
    }
    ASSERT_REFUSED(otreg_solver_set_curvature(solver, OTREG_CURVATURE_CONVEX), "callback");
    ASSERT_REFUSED(otreg_solver_set_method(solver, OTREG_METHOD_FIXED_POINT), "callback");
    ASSERT_REFUSED(otreg_solver_set_step_size(solver, 1), "callback");
    ASSERT_REFUSED(otreg_solver_set_alpha(solver, 1), "callback");
    ASSERT_REFUSED(otreg_solver_set_bounds(solver, NULL, targets), "callback");
    ASSERT_REFUSED(otreg_solver_set_tolerance(solver, 1), "callback");
    ASSERT_REFUSED(otreg_solver_set_gap_tolerance(solver, 1), "callback");
    ASSERT_REFUSED(otreg_solver_set_max_iterations(solver, 1), "callback");
    ASSERT_REFUSED(otreg_solver_set_monitor(solver, NULL, NULL), "callback");
    ASSERT_REFUSED(otreg_solver_set_model_memory(solver, 0), "callback");
    ASSERT_REFUSED(otreg_solver_keep_model(solver), "callback");
    ASSERT_REFUSED(otreg_solver_forget_model(solver), "callback");

    int32_t steps;
    int64_t count;
    ASSERT_OK(otreg_solver_get_iterations(solver, &steps));
    ASSERT_OK(otreg_solver_get_count(solver, OTREG_COUNT_DIAGRAMS, &count));
    ASSERT_OK(otreg_solver_get_times(solver, &number, NULL));
}

static void do_nothing(scene_hook *hook)
{
    (void)hook;
}

static void meddle(scene_hook *hook)
{
    meddle_with_transport(hook->transport);
    if (hook->solver) {
        meddle_with_solver(hook->solver);
    }
}

static void destroy_handles(scene_hook *hook)
{
    if (hook->n_calls == 3) {
        otreg_transport_destroy(hook->transport);
        otreg_solver_destroy(hook->solver);
    }
}

static int watch_match(int32_t step, double error, void *user)
{
    (void)step, (void)error;
    scene_hook *hook = user;
    hook->n_calls++;
    hook->call(hook);
    return 0;
}

static int watch_solve(int32_t step, double objective, double norm, double length, int32_t n_cells,
                       void *user)
{
    (void)objective, (void)length, (void)n_cells;
    return watch_match(step, norm, user);
}

/* Variant 0 is a match, and the others are solves with each form of the Hessian. */
static otreg_status run(int variant, scene_hook *hook)
{
    otreg_prior *prior;
    ASSERT_OK(scene_create_prior(SCENE_CONVEX, &prior));
    ASSERT_OK(scene_create_transport(prior, &hook->transport));
    scene_fill_targets(prior, SCENE_SITES, targets);
    otreg_prior_destroy(prior);
    if (variant == 0) {
        ASSERT_OK(otreg_transport_set_match_monitor(hook->transport, watch_match, hook));
        return otreg_transport_match(hook->transport, targets, 1e-9);
    }
    ASSERT_OK(
        otreg_solver_create(hook->transport, SCENE_ALPHA, scene_objective, hook, &hook->solver));
    ASSERT_OK(scene_set_hessian(hook->solver, (scene_hessian)(variant - 1)));
    ASSERT_OK(otreg_solver_set_monitor(hook->solver, watch_solve, hook));
    return otreg_solver_solve(hook->solver);
}

START_TEST(meddling_changes_nothing)
{
    scene_hook hooks[] = {{.call = do_nothing}, {.call = meddle}};
    double costs[2];
    for (int k = 0; k < 2; k++) {
        ASSERT_OK(run(_i, &hooks[k]));
        ASSERT_OK(otreg_transport_get_cost(hooks[k].transport, &costs[k]));
        otreg_transport_destroy(hooks[k].transport);
        otreg_solver_destroy(hooks[k].solver);
    }
    ck_assert_int_gt(hooks[1].n_calls, 3);
    ck_assert_int_eq(hooks[1].n_calls, hooks[0].n_calls);
    ASSERT_NEAR(costs[1], costs[0], 0);
}
END_TEST

START_TEST(handles_outlive_their_destruction)
{
    scene_hook hook = {.call = destroy_handles};
    ASSERT_FAILS(run(_i, &hook), _i == 0 ? OTREG_OK : OTREG_CANCELLED, NULL);
    ck_assert(_i == 0 ? hook.n_calls > 3 : hook.n_calls == 3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, meddling_changes_nothing, 0, 1 + N_SCENE_HESSIANS);
    tcase_add_loop_test(tests, handles_outlive_their_destruction, 0, 1 + N_SCENE_HESSIANS);
}
