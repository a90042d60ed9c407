/* Times, ghosts, traffic and memory across ranks, for random sites in blocks of the unit box.
 *
 *     mpiexec -n RANKS scaling [-dim 2] [-sites 1e6] [-serial] [-solve]
 *
 * The sites are the same on any power of two of ranks up to 64. -serial uses libotreg alone. */
#include "traffic.h"

#include <malloc.h>
#include <otreg/petsc.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { BLOCKS = 64, LATER_DIAGRAMS = 5, MOMENTS = 4 };

typedef struct part {
    int dimension;
    int32_t n;
    double *sites, *values, *waves;
} part;

static void check(otreg_status status)
{
    if (status != OTREG_OK) {
        fprintf(stderr, "%s\n", otreg_last_error());
        exit(EXIT_FAILURE); /* upon which mpiexec ends the others */
    }
}

static double combined(double value, MPI_Op op)
{
    PMPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, op, MPI_COMM_WORLD);
    return value;
}

static double now(void)
{
    MPI_Barrier(MPI_COMM_WORLD);
    return MPI_Wtime();
}

static double heap_bytes(void)
{
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

/* Blocks follow a Z curve, so that each rank's form a box. */
static void fill_block(int dimension, int block, int32_t n, double *sites)
{
    double low[3] = {0}, side[] = {1, 1, 1};
    for (int bit = BLOCKS / 2, axis = 0; bit > 0; bit /= 2, axis = (axis + 1) % dimension) {
        side[axis] /= 2;
        low[axis] += block & bit ? side[axis] : 0;
    }
    unsigned short seed[] = {1, 2, (unsigned short)(977 * block)};
    for (int32_t k = 0; k < dimension * n; k++) {
        sites[k] = low[k % dimension] + side[k % dimension] * erand48(seed);
    }
}

static part make_part(int dimension, double n_sites, int rank, int size)
{
    int begin = BLOCKS * rank / size, end = BLOCKS * (rank + 1) / size;
    int32_t each = (int32_t)(n_sites / BLOCKS), n = each * (end - begin);
    part own = {dimension, n, calloc((size_t)n * (4 + MOMENTS) + 1, sizeof(double)), NULL, NULL};
    check(own.sites ? OTREG_OK : OTREG_ERROR_MEMORY);
    own.values = own.sites + 3 * (size_t)n;
    own.waves = own.values + n;
    for (int block = begin; block < end; block++) {
        fill_block(dimension, block, each, own.sites + (size_t)dimension * each * (block - begin));
    }
    for (size_t k = 0; k < (size_t)n * MOMENTS; k++) {
        const double *x = own.sites + dimension * (k / MOMENTS);
        own.waves[k] = cos(M_PI * (double)(1 + k % 2) * x[k / 2 % 2]);
    }
    return own;
}

/* Half the squared distance of four moments of u from 0.1. */
static int objective(int32_t n, const double *u, double *g, double *gradient, void *user)
{
    const double *waves = ((const part *)user)->waves;
    double misfit[MOMENTS] = {0};
    for (size_t k = 0; k < (size_t)n * MOMENTS; k++) {
        misfit[k % MOMENTS] += waves[k] * u[k / MOMENTS];
    }
    *g = 0;
    for (int k = 0; k < MOMENTS; k++) {
        misfit[k] = combined(misfit[k], MPI_SUM) - 0.1;
        *g += misfit[k] * misfit[k] / 2;
    }
    for (size_t k = 0; k < (size_t)n * MOMENTS; k++) {
        gradient[k / MOMENTS] =
            (k % MOMENTS ? gradient[k / MOMENTS] : 0) + waves[k] * misfit[k % MOMENTS];
    }
    return 0;
}

static void time_solve(otreg_transport *transport, part *own)
{
    otreg_solver *solver;
    double seconds, value;
    int64_t calls, diagrams;
    check(otreg_solver_create(transport, 1, objective, own, &solver));
    check(otreg_solver_solve(solver));
    check(otreg_solver_get_times(solver, &seconds, NULL));
    check(otreg_solver_get_objective(solver, &value));
    check(otreg_solver_get_count(solver, OTREG_COUNT_OBJECTIVE, &calls));
    check(otreg_solver_get_count(solver, OTREG_COUNT_DIAGRAMS, &diagrams));
    seconds = combined(seconds, MPI_MAX);
    (void)PetscPrintf(MPI_COMM_WORLD,
                      "solve: %.3f s in the library, %d callbacks, %d diagrams, J %.10e\n", seconds,
                      (int)calls, (int)diagrams, value);
    otreg_solver_destroy(solver);
}

/* Cells move by a hundredth of their spacing. Returns the median time. */
static double time_later_diagrams(otreg_transport *transport, const part *own, double n_sites)
{
    double times[LATER_DIAGRAMS];
    for (int step = 0; step < LATER_DIAGRAMS; step++) {
        double size = 0.01 * (step + 1) * pow(n_sites, -1.0 / own->dimension);
        for (int32_t i = 0; i < own->n; i++) {
            own->values[i] = size * own->waves[MOMENTS * (size_t)i];
        }
        double start = now();
        check(otreg_transport_set_weights(transport, own->values));
        check(otreg_transport_get_masses(transport, own->values));
        times[step] = now() - start;
    }
    (void)PetscSortReal(LATER_DIAGRAMS, times);
    return times[LATER_DIAGRAMS / 2];
}

static void measure(const otreg_prior *prior, part *own, bool is_serial, bool solves)
{
    const double n_sites = combined(own->n, MPI_SUM), before = heap_bytes(), start = now();
    otreg_transport *transport;
    check(is_serial ? otreg_transport_create(prior, own->n, own->sites, &transport)
                    : otreg_transport_create_distributed(MPI_COMM_WORLD, prior, own->n, own->sites,
                                                         &transport));
    check(otreg_transport_get_masses(transport, own->values));
    double first = now() - start;
    take_traffic();
    double later = time_later_diagrams(transport, own, n_sites);
    traffic seen = take_traffic();
    (void)PetscPrintf(
        MPI_COMM_WORLD,
        "first diagram %.3f s, later %.4f s; ghosts %.1f%%; at most %.0f bytes a site\n"
        "a later diagram: %.0f collectives, and at most %.0f messages and %.0f kB to a rank\n",
        first, later, 100 * combined(seen.ghosts, MPI_SUM) / n_sites,
        combined((heap_bytes() - before) / own->n, MPI_MAX), seen.collectives / LATER_DIAGRAMS,
        combined(seen.messages, MPI_MAX) / LATER_DIAGRAMS,
        combined(seen.bytes, MPI_MAX) / LATER_DIAGRAMS / 1e3);
    if (solves) {
        time_solve(transport, own);
    }
    otreg_transport_destroy(transport);
}

int main(int argc, char **argv)
{
    const double square[] = {0, 0, 1, 0, 1, 1, 0, 1};
    const double cube[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1, 1, 1, 1};
    PetscInt dimension = 2;
    PetscReal n_sites = 1e6;
    PetscBool is_serial = PETSC_FALSE, solves = PETSC_FALSE;
    int rank, size;
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-dim", &dimension, NULL));
    PetscCall(PetscOptionsGetReal(NULL, NULL, "-sites", &n_sites, NULL));
    PetscCall(PetscOptionsGetBool(NULL, NULL, "-serial", &is_serial, NULL));
    PetscCall(PetscOptionsGetBool(NULL, NULL, "-solve", &solves, NULL));
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    PetscCheck((dimension == 2 || dimension == 3) && n_sites >= BLOCKS && n_sites <= 2.5e8 &&
                   size <= (is_serial ? 1 : BLOCKS),
               MPI_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE,
               "Use 2 or 3 dimensions, 64 to 2.5e8 sites, and at most 64 ranks");
    otreg_prior *prior;
    check(dimension == 2 ? otreg_prior_create_polygon(4, square, 1, &prior)
                         : otreg_prior_create_polyhedron(8, cube, 1, &prior));
    part own = make_part((int)dimension, n_sites, rank, size);
    measure(prior, &own, is_serial, solves);
    free(own.sites);
    otreg_prior_destroy(prior);
    return PetscFinalize();
}
