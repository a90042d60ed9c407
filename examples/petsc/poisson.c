#include "poisson.h"

static PetscBool IsInside(const DMDALocalInfo *info, MatStencil node)
{
    return node.i > 0 && node.j > 0 && node.k > 0 && node.i < info->mx - 1 &&
           node.j < info->my - 1 && node.k < info->mz - 1;
}

/* The seven-point stencil, times a node's volume. Nodes on the boundary are left uncoupled. */
static PetscErrorCode SetRow(Mat K, const DMDALocalInfo *info, MatStencil node, PetscReal h)
{
    const PetscScalar diagonal = 6 * h, coupling = -h;

    PetscFunctionBeginUser;
    PetscCall(MatSetValuesStencil(K, 1, &node, 1, &node, &diagonal, INSERT_VALUES));
    for (int face = 0; face < 6; face++) {
        MatStencil next = node;
        *(PetscInt *[]){&next.i, &next.j, &next.k}[face / 2] += face % 2 ? 1 : -1;
        if (IsInside(info, node) && IsInside(info, next)) {
            PetscCall(MatSetValuesStencil(K, 1, &node, 1, &next, &coupling, INSERT_VALUES));
        }
    }
    PetscFunctionReturn(0);
}

static PetscReal Target(PetscReal x, PetscReal y, PetscReal z)
{
    return cos(PETSC_PI / 2 * x) * cos(PETSC_PI / 2 * y) * cos(PETSC_PI / 2 * z) * exp(y) / 2;
}

static PetscErrorCode Assemble(Poisson *pde, Mat K)
{
    DMDALocalInfo info;
    PetscScalar ***inside, ***target;

    PetscFunctionBeginUser;
    PetscCall(DMDAGetLocalInfo(pde->grid, &info));
    PetscCheck(info.mx == info.my && info.mx == info.mz && info.mx > 2,
               PetscObjectComm((PetscObject)K), PETSC_ERR_ARG_SIZ,
               "The grid must be a cube, with at least 3 nodes a side");
    const PetscReal h = 2.0 / (info.mx - 1);
    pde->node_volume = h * h * h;
    PetscCall(DMDAVecGetArray(pde->grid, pde->inside, &inside));
    PetscCall(DMDAVecGetArray(pde->grid, pde->target, &target));
    for (PetscInt k = info.zs; k < info.zs + info.zm; k++) {
        for (PetscInt j = info.ys; j < info.ys + info.ym; j++) {
            for (PetscInt i = info.xs; i < info.xs + info.xm; i++) {
                const MatStencil node = {.i = i, .j = j, .k = k};
                inside[k][j][i] = IsInside(&info, node);
                target[k][j][i] = Target(i * h - 1, j * h - 1, k * h - 1);
                PetscCall(SetRow(K, &info, node, h));
            }
        }
    }
    PetscCall(DMDAVecRestoreArray(pde->grid, pde->inside, &inside));
    PetscCall(DMDAVecRestoreArray(pde->grid, pde->target, &target));
    PetscCall(MatAssemblyBegin(K, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(K, MAT_FINAL_ASSEMBLY));
    PetscFunctionReturn(0);
}

static PetscErrorCode CreateSolver(MPI_Comm comm, Mat K, KSP *ksp)
{
    PetscFunctionBeginUser;
    PetscCall(KSPCreate(comm, ksp));
    PetscCall(KSPSetOperators(*ksp, K, K));
    PetscCall(KSPSetType(*ksp, KSPCG));
    /* An error in the gradient enters the residual divided by alpha, so solve tightly. */
    PetscCall(KSPSetTolerances(*ksp, 1e-12, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
    PetscCall(KSPSetErrorIfNotConverged(*ksp, PETSC_TRUE));
    PetscCall(KSPSetFromOptions(*ksp));
    PetscFunctionReturn(0);
}

PetscErrorCode PoissonCreate(MPI_Comm comm, Poisson *pde)
{
    Mat K;

    PetscFunctionBeginUser;
    PetscCall(DMDACreate3d(comm, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE,
                           DMDA_STENCIL_STAR, 17, 17, 17, PETSC_DECIDE, PETSC_DECIDE, PETSC_DECIDE,
                           1, 1, NULL, NULL, NULL, &pde->grid));
    PetscCall(DMSetFromOptions(pde->grid));
    PetscCall(DMSetUp(pde->grid));
    PetscCall(DMDASetUniformCoordinates(pde->grid, -1, 1, -1, 1, -1, 1));
    PetscCall(DMCreateGlobalVector(pde->grid, &pde->inside));
    PetscCall(DMCreateGlobalVector(pde->grid, &pde->target));
    PetscCall(DMCreateGlobalVector(pde->grid, &pde->state));
    PetscCall(DMCreateGlobalVector(pde->grid, &pde->load));
    PetscCall(DMCreateMatrix(pde->grid, &K));
    PetscCall(Assemble(pde, K));
    PetscCall(CreateSolver(comm, K, &pde->ksp));
    PetscCall(MatDestroy(&K));
    PetscFunctionReturn(0);
}

/* The operator is symmetric, so this solves for the state and for the adjoint. */
static PetscErrorCode Solve(Poisson *pde, PetscReal scale, Vec source, Vec solution)
{
    PetscFunctionBeginUser;
    PetscCall(VecPointwiseMult(pde->load, pde->inside, source));
    PetscCall(VecScale(pde->load, scale));
    PetscCall(KSPSolve(pde->ksp, pde->load, solution));
    PetscFunctionReturn(0);
}

PetscErrorCode PoissonObjective(Poisson *pde, Vec u, PetscReal *g, Vec gradient)
{
    PetscReal misfit;

    PetscFunctionBeginUser;
    PetscCall(Solve(pde, 1, u, pde->state));
    PetscCall(VecAXPY(pde->state, -1, pde->target));
    PetscCall(VecNorm(pde->state, NORM_2, &misfit));
    *g = pde->node_volume * misfit * misfit / 2;
    PetscCall(Solve(pde, pde->node_volume, pde->state, gradient));
    PetscFunctionReturn(0);
}

PetscErrorCode PoissonHessianProduct(Poisson *pde, Vec v, Vec product)
{
    PetscFunctionBeginUser;
    PetscCall(Solve(pde, 1, v, pde->state));
    PetscCall(Solve(pde, pde->node_volume, pde->state, product));
    PetscFunctionReturn(0);
}

PetscErrorCode PoissonDestroy(Poisson *pde)
{
    PetscFunctionBeginUser;
    PetscCall(VecDestroy(&pde->inside));
    PetscCall(VecDestroy(&pde->target));
    PetscCall(VecDestroy(&pde->state));
    PetscCall(VecDestroy(&pde->load));
    PetscCall(KSPDestroy(&pde->ksp));
    PetscCall(DMDestroy(&pde->grid));
    PetscFunctionReturn(0);
}
