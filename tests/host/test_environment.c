/* The host's floating-point environment changes no bit of a result, holds in its callbacks and its
 * threads, and comes back as it was. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for fegetexcept() */
#include "scene.h"
#include "support/test.h"

#include <fenv.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

enum { TRAPS, UPWARD, DOWNWARD, TOWARDS_ZERO, FLUSH_TO_ZERO, N_MODES, DEFAULT = N_MODES };
enum { N_SITES = 3000, FLUSH_BITS = 0x8040 };

static void enter(int mode)
{
    const int rounding[] = {FE_TONEAREST,  FE_UPWARD,    FE_DOWNWARD,
                            FE_TOWARDZERO, FE_TONEAREST, FE_TONEAREST};
    fesetenv(FE_DFL_ENV);
    fesetround(rounding[mode]);
    if (mode == TRAPS) {
        enable_traps();
    }
#ifdef __x86_64__
    _mm_setcsr(_mm_getcsr() | (mode == FLUSH_TO_ZERO ? FLUSH_BITS : 0));
#endif
}

/* All modes and flags, as one number. */
static int64_t state(void)
{
    int64_t bits = (int64_t)fegetround() << 32 | fegetexcept() << 8 | fetestexcept(FE_ALL_EXCEPT);
#ifdef __x86_64__
    bits |= (int64_t)_mm_getcsr() << 44;
#endif
    return bits;
}

static int64_t expected;
static int n_calls;

static int check_state(void *user)
{
    (void)user;
    ck_assert_int_eq(state(), expected);
    n_calls++;
    return 0;
}

static int watch_match(int32_t step, double error, void *user)
{
    (void)step, (void)error;
    return check_state(user);
}

static int flat_density(int32_t n, const double *points, double *density, void *user)
{
    (void)points;
    for (int32_t k = 0; k < n; k++) {
        density[k] = 0.1;
    }
    return check_state(user);
}

/* Rounds alike in every mode. */
static int objective(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    check_state(user);
    fenv_t host;
    fegetenv(&host);
    fesetenv(FE_DFL_ENV);
    scene_objective(n, u, g, gradient, NULL);
    return fesetenv(&host);
}

static double sites[2 * N_SITES], targets[N_SITES];

static void compute(scene_prior kind, int mode, double *results)
{
    otreg_prior *prior, *domain;
    otreg_transport *transport;
    otreg_solver *solver;
    enter(mode);
    expected = state();
    ASSERT_OK(scene_create_prior(kind == SCENE_FUNCTION ? SCENE_NONCONVEX : kind, &prior));
    if (kind == SCENE_FUNCTION) {
        domain = prior;
        ASSERT_OK(otreg_prior_create_function(domain, flat_density, NULL, 0.5, &prior));
        otreg_prior_destroy(domain);
    }
    check_state(NULL);
    enter(DEFAULT);
    scene_fill_targets(prior, N_SITES, targets);
    enter(mode);
    ASSERT_OK(otreg_transport_create(prior, N_SITES, sites, &transport));
    ASSERT_OK(otreg_transport_set_threads(transport, 2));
    ASSERT_OK(otreg_transport_set_match_monitor(transport, watch_match, NULL));
    ASSERT_OK(otreg_transport_set_interrupt(transport, check_state, NULL));
    ASSERT_OK(otreg_transport_match(transport, targets, 1e-2));
    ASSERT_OK(otreg_transport_get_cost(transport, &results[0]));
    otreg_transport_destroy(transport);

    ASSERT_OK(otreg_transport_create(prior, SCENE_SITES, sites, &transport));
    ASSERT_OK(otreg_solver_create(transport, SCENE_ALPHA, objective, NULL, &solver));
    ASSERT_OK(otreg_solver_solve(solver));
    ASSERT_OK(otreg_solver_get_objective(solver, &results[1]));
    ASSERT_OK(otreg_transport_write_vtk(transport, "/dev/null"));
    ASSERT_REFUSED(otreg_transport_match(transport, targets, NAN), "tolerance");
    otreg_solver_destroy(solver);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
    check_state(NULL);
    enter(DEFAULT);
}

START_TEST(changes_no_bit_and_is_kept)
{
    double plain[2], other[2];
    scene_place_sites(N_SITES, sites);
    compute((scene_prior)_i, _i % N_MODES, other); /* first, so that it starts the threads */
    compute((scene_prior)_i, DEFAULT, plain);
    ASSERT_NEAR(other[0], plain[0], 0);
    ASSERT_NEAR(other[1], plain[1], 0);
    ck_assert_int_gt(n_calls, 20);
}
END_TEST

START_TEST(keeps_sites_apart_that_differ_by_a_subnormal)
{
    const double close[] = {0, 0.5, 0x1p-1070, 0.5}, box[] = {-1, 0, 1, 0, 1, 1, -1, 1};
    double masses[2];
    otreg_prior *prior;
    otreg_transport *transport;
    enter(_i);
    ASSERT_OK(otreg_prior_create_polygon(4, box, 1, &prior));
    ASSERT_REFUSED(otreg_transport_create(prior, 1, (double[]){NAN, 0}, &transport), "point 0");
    ASSERT_OK(otreg_transport_create(prior, 2, close, &transport));
    ASSERT_OK(otreg_transport_get_masses(transport, masses));
    enter(DEFAULT);
    ASSERT_NEAR(masses[0], 1, 1e-15);
    ASSERT_NEAR(masses[1], 1, 1e-15);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}
END_TEST

static int raise_flag(void *user)
{
    (void)user;
    return feraiseexcept(FE_DIVBYZERO);
}

START_TEST(keeps_what_a_callback_raises_and_passes_to_threads)
{
    otreg_prior *prior;
    otreg_transport *transport;
    ASSERT_OK(scene_create_prior(SCENE_CONVEX, &prior));
    scene_place_sites(N_SITES, sites);
    scene_fill_targets(prior, N_SITES, targets);
    enter(UPWARD);
    ASSERT_OK(otreg_transport_create(prior, N_SITES, sites, &transport));
    ASSERT_OK(otreg_transport_set_threads(transport, 2));
    ASSERT_OK(otreg_transport_set_interrupt(transport, raise_flag, NULL));
    ASSERT_OK(otreg_transport_match(transport, targets, 1e-2));
    ck_assert_int_eq(fetestexcept(FE_ALL_EXCEPT), FE_DIVBYZERO);
    int n_other = 0;
#ifdef _OPENMP
#pragma omp parallel num_threads(2) reduction(+ : n_other)
#endif
    n_other += fegetround() != FE_UPWARD;
    ck_assert_int_eq(n_other, 0);
    otreg_transport_destroy(transport);
    otreg_prior_destroy(prior);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, changes_no_bit_and_is_kept, 0, N_SCENE_PRIORS);
    tcase_add_loop_test(tests, keeps_sites_apart_that_differ_by_a_subnormal, 0, N_MODES);
    tcase_add_test(tests, keeps_what_a_callback_raises_and_passes_to_threads);
}
