/* libotreg around a PDE that PETSc spreads over MPI ranks.
 *
 * Distributed: the grid, the matrix, the state and adjoint solves, and the Mat that holds Theta.
 * Not distributed: libotreg. It runs on rank 0, which holds all sites, cells and whole vectors.
 * Its callbacks broadcast a task, and the other ranks wait in a loop to take part in it. */
#include "poisson.h"

#include <otreg/otreg.h>

static const char help[] = "Controls Poisson's equation with a transport cost.\n"
                           "  -alpha X      the price of transport (1e-3)\n"
                           "  -da_refine N  halves the mesh width of the 65 by 65 grid N times\n";

#define OtregCall(call)                                                                            \
    PetscCheck((call) == OTREG_OK, PETSC_COMM_SELF, PETSC_ERR_LIB, "%s", otreg_last_error())

enum { TASK_OBJECTIVE, TASK_HESSIAN, TASK_STOP };

typedef struct {
    Poisson pde;
    Vec in, out;       /* distributed */
    Vec whole;         /* all entries on rank 0, none elsewhere */
    VecScatter gather; /* from the former to the latter */
} Bridge;

/* Moves a vector between the ranks and an array on rank 0, which is NULL elsewhere. */
static PetscErrorCode Move(Bridge *bridge, Vec spread, const double *array, ScatterMode mode)
{
    Vec from = mode == SCATTER_FORWARD ? spread : bridge->whole;
    Vec to = mode == SCATTER_FORWARD ? bridge->whole : spread;

    PetscFunctionBeginUser;
    PetscCall(VecPlaceArray(bridge->whole, array));
    PetscCall(VecScatterBegin(bridge->gather, from, to, INSERT_VALUES, mode));
    PetscCall(VecScatterEnd(bridge->gather, from, to, INSERT_VALUES, mode));
    PetscCall(VecResetArray(bridge->whole));
    PetscFunctionReturn(0);
}

/* Collective. Rank 0 names the task and brings the arrays; the others learn the task. */
static PetscErrorCode RunTask(Bridge *bridge, int *task, const double *in, double *g, double *out)
{
    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Bcast(task, 1, MPI_INT, 0, PETSC_COMM_WORLD));
    if (*task == TASK_STOP) {
        PetscFunctionReturn(0);
    }
    PetscCall(Move(bridge, bridge->in, in, SCATTER_REVERSE));
    if (*task == TASK_OBJECTIVE) {
        PetscCall(PoissonObjective(&bridge->pde, bridge->in, g, bridge->out));
    } else {
        PetscCall(PoissonHessianProduct(&bridge->pde, bridge->in, bridge->out));
    }
    PetscCall(Move(bridge, bridge->out, out, SCATTER_FORWARD));
    PetscFunctionReturn(0);
}

/* PETSc's error codes are positive, which to libotreg would mean "try a shorter step". */
static int Objective(int32_t n, const double *u, double *g, double *gradient, void *bridge)
{
    (void)n;
    return -RunTask(bridge, &(int){TASK_OBJECTIVE}, u, g, gradient);
}

static int Hessian(int32_t n, const double *u, const double *v, double *product, void *bridge)
{
    (void)n, (void)u;
    return -RunTask(bridge, &(int){TASK_HESSIAN}, v, NULL, product);
}

/* Rank 0: optimises, and then releases the others. */
static PetscErrorCode Lead(Bridge *bridge, otreg_transport *transport, double alpha)
{
    otreg_solver *solver;
    double J;

    PetscFunctionBeginUser;
    OtregCall(otreg_solver_create(transport, alpha, Objective, bridge, &solver));
    OtregCall(otreg_solver_set_hessian_product(solver, Hessian));
    OtregCall(otreg_solver_set_curvature(solver, OTREG_CURVATURE_QUADRATIC));
    OtregCall(otreg_solver_solve(solver));
    OtregCall(otreg_solver_get_objective(solver, &J));
    otreg_solver_destroy(solver);
    PetscCall(PetscPrintf(PETSC_COMM_SELF, "J %.12e\n", J));
    PetscCall(RunTask(bridge, &(int){TASK_STOP}, NULL, NULL, NULL));
    PetscFunctionReturn(0);
}

/* The other ranks. */
static PetscErrorCode Follow(Bridge *bridge)
{
    int task = TASK_STOP;
    double g;

    PetscFunctionBeginUser;
    do {
        PetscCall(RunTask(bridge, &task, NULL, &g, NULL));
    } while (task != TASK_STOP);
    PetscFunctionReturn(0);
}

/* Collective; only rank 0 gets a transport. Its sites are the nodes in PETSc's global order. */
static PetscErrorCode CreateTransport(DM grid, otreg_transport **transport)
{
    const double square[] = {-1, -1, 1, -1, 1, 1, -1, 1}, *sites;
    Vec coordinates, whole;
    VecScatter gather;
    PetscInt size;

    PetscFunctionBeginUser;
    PetscCall(DMGetCoordinates(grid, &coordinates));
    PetscCall(VecScatterCreateToZero(coordinates, &gather, &whole));
    PetscCall(VecScatterBegin(gather, coordinates, whole, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecScatterEnd(gather, coordinates, whole, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecGetLocalSize(whole, &size));
    PetscCall(VecGetArrayRead(whole, &sites));
    *transport = NULL;
    if (size > 0) {
        otreg_prior *prior;
        OtregCall(otreg_prior_create_polygon(4, square, 1, &prior));
        OtregCall(otreg_transport_create(prior, (int32_t)(size / 2), sites, transport));
        otreg_prior_destroy(prior);
    }
    PetscCall(VecRestoreArrayRead(whole, &sites));
    PetscCall(VecScatterDestroy(&gather));
    PetscCall(VecDestroy(&whole));
    PetscFunctionReturn(0);
}

/* Collective. Rank 0 brings all entries, and PETSc sends each row to the owner of its node. */
static PetscErrorCode CreateTheta(otreg_transport *transport, Vec like, Mat *theta)
{
    const int32_t *row_start = NULL, *columns = NULL;
    const double *values = NULL;
    PetscInt n, n_local, count = 0, *i, *j;

    PetscFunctionBeginUser;
    PetscCall(VecGetSize(like, &n));
    PetscCall(VecGetLocalSize(like, &n_local));
    if (transport) {
        OtregCall(otreg_transport_get_theta(transport, &row_start, &columns, &values));
        count = row_start[n];
    }
    PetscCall(PetscMalloc2(count, &i, count, &j));
    for (PetscInt k = 0, row = 0; k < count; k++) {
        row += k == row_start[row + 1]; /* no row is empty */
        i[k] = row;
        j[k] = columns[k];
    }
    PetscCall(MatCreate(PETSC_COMM_WORLD, theta));
    PetscCall(MatSetSizes(*theta, n_local, n_local, n, n));
    PetscCall(MatSetType(*theta, MATAIJ));
    PetscCall(MatSetPreallocationCOO(*theta, count, i, j));
    PetscCall(MatSetValuesCOO(*theta, values, INSERT_VALUES));
    PetscCall(PetscFree2(i, j));
    PetscFunctionReturn(0);
}

/* Theta v is how the masses respond when xi changes by v, here by the desired state. */
static PetscErrorCode ShowTheta(Bridge *bridge, otreg_transport *transport)
{
    Mat theta;
    PetscReal response;

    PetscFunctionBeginUser;
    PetscCall(CreateTheta(transport, bridge->in, &theta));
    PetscCall(MatMult(theta, bridge->pde.target, bridge->out));
    PetscCall(VecDot(bridge->pde.target, bridge->out, &response));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "v'Theta*v %.12e\n", response));
    PetscCall(MatDestroy(&theta));
    PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
    Bridge bridge;
    otreg_transport *transport;
    PetscReal alpha = 1e-3;

    PetscCall(PetscInitialize(&argc, &argv, NULL, help));
    PetscCall(PetscOptionsGetReal(NULL, NULL, "-alpha", &alpha, NULL));
    PetscCall(PoissonCreate(PETSC_COMM_WORLD, &bridge.pde));
    PetscCall(DMCreateGlobalVector(bridge.pde.grid, &bridge.in));
    PetscCall(DMCreateGlobalVector(bridge.pde.grid, &bridge.out));
    PetscCall(VecScatterCreateToZero(bridge.in, &bridge.gather, &bridge.whole));
    PetscCall(CreateTransport(bridge.pde.grid, &transport));

    PetscCall(transport ? Lead(&bridge, transport, alpha) : Follow(&bridge));
    PetscCall(ShowTheta(&bridge, transport));

    otreg_transport_destroy(transport);
    PetscCall(VecScatterDestroy(&bridge.gather));
    PetscCall(VecDestroy(&bridge.whole));
    PetscCall(VecDestroy(&bridge.out));
    PetscCall(VecDestroy(&bridge.in));
    PetscCall(PoissonDestroy(&bridge.pde));
    PetscCall(PetscFinalize());
    return 0;
}
