/* libotreg around a PDE that PETSc spreads over MPI ranks. Each rank's sites are its own nodes, and
 * the callbacks work on its own part of each vector: nothing is gathered. */
#include "poisson.h"

#include <otreg/petsc.h>

static const char help[] = "Controls Poisson's equation in a cube with a transport cost.\n"
                           "  -alpha X      the price of transport (1e-2)\n"
                           "  -da_refine N  halves the mesh width of the 17^3 grid N times\n"
                           "  -vtk FILE     writes the cells, to .vtk or to .pvtk\n"
                           "  -serial       on one rank, uses a transport that knows no MPI\n";

#define OtregCall(call)                                                                            \
    PetscCheck((call) == OTREG_OK, PETSC_COMM_WORLD, PETSC_ERR_LIB, "%s", otreg_last_error())

typedef struct {
    Poisson pde;
    Vec in, out; /* take a callback's arrays */
} Bridge;

/* The objective, or with g NULL a product with its Hessian. */
static PetscErrorCode Apply(Bridge *bridge, const double *in, double *g, double *out)
{
    PetscFunctionBeginUser;
    PetscCall(VecPlaceArray(bridge->in, in));
    PetscCall(VecPlaceArray(bridge->out, out));
    if (g) {
        PetscCall(PoissonObjective(&bridge->pde, bridge->in, g, bridge->out));
    } else {
        PetscCall(PoissonHessianProduct(&bridge->pde, bridge->in, bridge->out));
    }
    PetscCall(VecResetArray(bridge->in));
    PetscCall(VecResetArray(bridge->out));
    PetscFunctionReturn(0);
}

/* PETSc's error codes are positive, which to libotreg would mean "try a shorter step". */
static int Objective(int32_t n, const double *u, double *g, double *gradient, void *bridge)
{
    (void)n;
    return -Apply(bridge, u, g, gradient);
}

static int Hessian(int32_t n, const double *u, const double *v, double *product, void *bridge)
{
    (void)n, (void)u;
    return -Apply(bridge, v, NULL, product);
}

static PetscErrorCode CreateTransport(DM grid, PetscBool serial, otreg_transport **transport)
{
    const double cube[] = {-1, -1, -1, 1, -1, -1, -1, 1, -1, 1, 1, -1,
                           -1, -1, 1,  1, -1, 1,  -1, 1, 1,  1, 1, 1};
    const double *sites;
    otreg_prior *prior;
    Vec coordinates;
    PetscInt size;

    PetscFunctionBeginUser;
    OtregCall(otreg_prior_create_polyhedron(8, cube, 1, &prior));
    PetscCall(DMGetCoordinates(grid, &coordinates));
    PetscCall(VecGetLocalSize(coordinates, &size));
    PetscCall(VecGetArrayRead(coordinates, &sites));
    const int32_t n = (int32_t)(size / 3);
    if (serial) {
        OtregCall(otreg_transport_create(prior, n, sites, transport));
    } else {
        OtregCall(otreg_transport_create_distributed(PETSC_COMM_WORLD, prior, n, sites, transport));
    }
    PetscCall(VecRestoreArrayRead(coordinates, &sites));
    otreg_prior_destroy(prior);
    PetscFunctionReturn(0);
}

static PetscErrorCode Optimise(Bridge *bridge, otreg_transport *transport, double alpha)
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
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "J %.12e\n", J));
    PetscFunctionReturn(0);
}

/* Theta v is how the masses respond when xi changes by v, here by the desired state. */
static PetscErrorCode ShowTheta(Bridge *bridge, otreg_transport *transport)
{
    Mat theta;
    PetscReal response;

    PetscFunctionBeginUser;
    OtregCall(otreg_transport_get_theta_mat(transport, &theta));
    PetscCall(MatMult(theta, bridge->pde.target, bridge->out));
    PetscCall(VecDot(bridge->pde.target, bridge->out, &response));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "v'Theta*v %.12e\n", response));
    PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
    Bridge bridge;
    otreg_transport *transport;
    PetscReal alpha = 1e-2;
    PetscBool serial = PETSC_FALSE;
    PetscMPIInt ranks;
    char path[PETSC_MAX_PATH_LEN] = "";

    PetscCall(PetscInitialize(&argc, &argv, NULL, help));
    PetscCall(PetscOptionsGetReal(NULL, NULL, "-alpha", &alpha, NULL));
    PetscCall(PetscOptionsGetBool(NULL, NULL, "-serial", &serial, NULL));
    PetscCall(PetscOptionsGetString(NULL, NULL, "-vtk", path, sizeof path, NULL));
    PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &ranks));
    PetscCheck(!serial || ranks == 1, PETSC_COMM_WORLD, PETSC_ERR_ARG_INCOMP,
               "-serial needs one rank");
    PetscCall(PoissonCreate(PETSC_COMM_WORLD, &bridge.pde));
    PetscCall(DMCreateGlobalVector(bridge.pde.grid, &bridge.in));
    PetscCall(DMCreateGlobalVector(bridge.pde.grid, &bridge.out));
    PetscCall(CreateTransport(bridge.pde.grid, serial, &transport));

    PetscCall(Optimise(&bridge, transport, alpha));
    if (!serial) {
        PetscCall(ShowTheta(&bridge, transport));
    }
    if (path[0]) {
        OtregCall(otreg_transport_write_vtk(transport, path));
    }

    otreg_transport_destroy(transport);
    PetscCall(VecDestroy(&bridge.out));
    PetscCall(VecDestroy(&bridge.in));
    PetscCall(PoissonDestroy(&bridge.pde));
    PetscCall(PetscFinalize());
    return 0;
}
