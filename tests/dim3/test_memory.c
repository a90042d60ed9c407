/* Fails every allocation of a job in turn. The call that meets the failure must say so, and when it
 * is repeated the job must reach its usual result. Nothing may leak. */
#include "host/heap.h"
#include "layouts.h"
#include "specimens.h"
#include "support/test.h"

#include <stdbool.h>

enum { POLYHEDRON, VOXELS, MESH, FUNCTION, SKEW_LINES, THREADS, N_JOBS };
enum { MOST_SITES = 1000 };

typedef struct job {
    int kind;
    heap_state *heap;
    grid_mesh mesh;
    otreg_prior *domain, *prior;
    otreg_transport *transport;
    double cost;
} job;

/* Whether the call that gave this status ran out of memory; it fails the test on anything else. */
static bool ran_out(job *run, otreg_status status, int line)
{
    bool met_failure = run->heap->n_failures > 0;
    run->heap->n_failures = 0;
    assert_status_at(__FILE__, line, status, met_failure ? OTREG_ERROR_MEMORY : OTREG_OK,
                     met_failure ? "memory" : NULL);
    return met_failure;
}

#define CALL(call) while (ran_out(run, call, __LINE__))

static int one(int32_t n, const double *points, double *density, void *user)
{
    (void)points;
    (void)user;
    for (int32_t k = 0; k < n; k++) {
        density[k] = 1;
    }
    return 0;
}

static otreg_status create_prior(job *run)
{
    const double values[27] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 8, 7, 6, 5, 4, 3, 2, 1};
    switch (run->kind) {
    case VOXELS:
        return otreg_prior_create_voxels(3, 3, 3, values, (double[]){-1, -1, -1, 1, 1, 1},
                                         &run->prior);
    case MESH:
        return otreg_prior_create_mesh_3d(27, run->mesh.nodes, 18, run->mesh.tetrahedra, values,
                                          &run->prior);
    case FUNCTION:
        return otreg_prior_create_function(run->domain, one, NULL, 3, &run->prior);
    default:
        return otreg_prior_create_polyhedron(8, cube_corners, 1, &run->prior);
    }
}

static void work(job *run)
{
    static double sites[3 * MOST_SITES], values[3 * MOST_SITES];
    uint64_t state = 5;
    int32_t m = run->kind == THREADS                                 ? 9
                : run->kind == POLYHEDRON || run->kind == SKEW_LINES ? 4
                                                                     : 2;
    int32_t n =
        lay_out_sites(run->kind == SKEW_LINES ? SITES_SKEW_LINES : SITES_RANDOM, m, &state, sites);
    const int32_t *indices;
    const double *lent;
    int32_t count;
    CALL(otreg_prior_create_polyhedron(8, cube_corners, 1, &run->domain)) {}
    CALL(create_prior(run)) {}
    CALL(otreg_transport_create(run->prior, n, sites, &run->transport)) {}
    CALL(otreg_transport_set_threads(run->transport, run->kind == THREADS ? 2 : 1)) {}
    for (int step = 0; step < (run->kind == POLYHEDRON ? 5 : 2); step++) {
        lay_out_weights(step == 3 ? WEIGHTS_WILD : WEIGHTS_SMALL, n, sites, &state, values);
        CALL(otreg_transport_set_weights(run->transport, values)) {}
        CALL(otreg_transport_get_theta(run->transport, &indices, &indices, &lent)) {}
    }
    CALL(otreg_transport_get_centroids(run->transport, values)) {}
    CALL(otreg_transport_locate(run->transport, 1, values, &count)) {}
    for (int32_t site = 0; site < 4; site++) {
        CALL(otreg_transport_get_polyhedron_pieces(run->transport, site, &count, &lent, &count,
                                                   &indices, &indices, &indices))
        {
        }
    }
    CALL(otreg_transport_get_cost(run->transport, &run->cost)) {}
}

static job run_job(int kind, grid_mesh mesh, long failing)
{
    job run = {.kind = kind, .heap = heap_watch(failing, failing), .mesh = mesh};
    work(&run);
    otreg_transport_destroy(run.transport);
    otreg_prior_destroy(run.prior);
    otreg_prior_destroy(run.domain);
    run.heap->fail_to = 0;
    if (run.heap->n_blocks != 0) {
        ck_abort_msg("%ld blocks leak if allocation %ld fails", (long)run.heap->n_blocks, failing);
    }
    return run;
}

START_TEST(each_allocation_may_fail)
{
    grid_mesh mesh = grid_mesh_create(2);
    job undisturbed = run_job(_i, mesh, 0);
    for (long k = undisturbed.heap->n_requests; k > 0; k--) {
        ASSERT_NEAR(run_job(_i, mesh, k).cost, undisturbed.cost, 0);
    }
    grid_mesh_release(&mesh);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_allocation_may_fail, 0, N_JOBS);
}
