/* Separate handles on separate threads, over one prior, give the bits of a lone thread. */
#include "scene.h"
#include "support/test.h"

#include <dirent.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { N_WORKERS = 4, N_SITES = 1500 };

typedef struct worker {
    const otreg_prior *prior;
    int32_t number, n_threads;
    otreg_status status;
    double cost, objective;
    char message[128];
} worker;

static otreg_status match_many(worker *self, int32_t n)
{
    double *sites = calloc(3 * (size_t)n, sizeof *sites);
    if (!sites) {
        return OTREG_ERROR_MEMORY;
    }
    double *targets = sites + 2 * n;
    scene_place_sites(n, sites);
    scene_fill_targets(self->prior, n, targets);
    otreg_transport *transport;
    otreg_status status = otreg_transport_create(self->prior, n, sites, &transport);
    status = status ? status : otreg_transport_set_threads(transport, self->n_threads);
    status = status ? status : otreg_transport_match(transport, targets, 1e-3);
    status = status ? status : otreg_transport_get_cost(transport, &self->cost);
    otreg_transport_destroy(transport);
    free(sites);
    return status;
}

static otreg_status solve(worker *self)
{
    otreg_transport *transport;
    otreg_solver *solver = NULL;
    otreg_status status = scene_create_transport(self->prior, &transport);
    if (status == OTREG_OK) {
        status = otreg_solver_create(transport, SCENE_ALPHA, scene_objective, NULL, &solver);
    }
    status = status ? status : scene_set_hessian(solver, (scene_hessian)(1 + self->number));
    status = status ? status : otreg_solver_solve(solver);
    status = status ? status : otreg_solver_get_objective(solver, &self->objective);
    status = status ? status : otreg_transport_write_vtk(transport, "/dev/null");
    otreg_transport_set_threads(transport, -1 - self->number);
    otreg_transport_destroy(transport);
    otreg_solver_destroy(solver);
    return status;
}

/* Each leaves a message of its own before the longest part of its work, and reads it after. */
static void *work(void *context)
{
    worker *self = context;
    self->status = solve(self);
    self->status = self->status ? self->status : match_many(self, N_SITES + self->number);
    snprintf(self->message, sizeof self->message, "%s", otreg_last_error());
    return NULL;
}

static void run_on_pthreads(worker *workers)
{
    pthread_t threads[N_WORKERS];
    for (int k = 0; k < N_WORKERS; k++) {
        ck_assert_int_eq(pthread_create(&threads[k], NULL, work, &workers[k]), 0);
    }
    for (int k = 0; k < N_WORKERS; k++) {
        ck_assert_int_eq(pthread_join(threads[k], NULL), 0);
    }
}

static void run_in_parallel_region(worker *workers)
{
#ifdef _OPENMP
#pragma omp parallel for num_threads(N_WORKERS)
#endif
    for (int k = 0; k < N_WORKERS; k++) {
        work(&workers[k]);
    }
}

static void assert_same_as_alone(scene_prior kind, void (*run)(worker *workers))
{
    otreg_prior *prior;
    ASSERT_OK(scene_create_prior(kind, &prior));
    worker workers[N_WORKERS];
    for (int k = 0; k < N_WORKERS; k++) {
        workers[k] = (worker){.prior = prior, .number = k, .n_threads = 1 + k % 2};
    }
    run(workers);
    for (int k = 0; k < N_WORKERS; k++) {
        worker alone = {.prior = prior, .number = k, .n_threads = 1};
        work(&alone);
        ASSERT_OK(alone.status);
        ASSERT_OK(workers[k].status);
        ASSERT_NEAR(workers[k].cost, alone.cost, 0);
        ASSERT_NEAR(workers[k].objective, alone.objective, 0);
        ck_assert_str_eq(workers[k].message, alone.message);
    }
    otreg_prior_destroy(prior);
}

START_TEST(on_threads_that_share_a_prior)
{
    assert_same_as_alone((scene_prior)_i, run_on_pthreads);
}
END_TEST

START_TEST(inside_the_callers_parallel_region)
{
    assert_same_as_alone(SCENE_MESH, run_in_parallel_region);
}
END_TEST

static int count_threads(void)
{
    DIR *tasks = opendir("/proc/self/task");
    ck_assert_ptr_nonnull(tasks);
    int count = 0;
    while (readdir(tasks)) {
        count++;
    }
    closedir(tasks);
    return count;
}

/* At a size where CHOLMOD, left to itself, would start threads. OpenMP keeps those it starts. */
START_TEST(starts_no_threads_and_draws_no_random_numbers)
{
    otreg_prior *prior;
    ASSERT_OK(scene_create_prior(SCENE_CONVEX, &prior));
    srand(1);
    int first = rand();
    srand(1);
    int before = count_threads();
    ASSERT_OK(match_many(&(worker){.prior = prior, .n_threads = 1}, 8000));
    ck_assert_int_eq(count_threads(), before);
    ck_assert_int_eq(rand(), first);
    otreg_prior_destroy(prior);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, starts_no_threads_and_draws_no_random_numbers);
    tcase_add_loop_test(tests, on_threads_that_share_a_prior, 0, N_SCENE_PRIORS);
    tcase_add_test(tests, inside_the_callers_parallel_region);
}
