/* The PDE, in plain PETSc. It knows nothing of libotreg; put your own in its place.
 * Every function is collective. */
#ifndef POISSON_H
#define POISSON_H

#include <petscdmda.h>
#include <petscksp.h>

typedef struct {
    DM grid;
    KSP ksp;
    Vec inside; /* 1 at inner nodes, 0 on the boundary */
    Vec target, state, load;
    PetscReal node_volume;
} Poisson;

/* -Laplace y = u on (-1, 1)^3 with y = 0 on the boundary, for point masses u at the nodes. */
PetscErrorCode PoissonCreate(MPI_Comm comm, Poisson *pde);
/* g = |y - target|^2 / 2 in L^2, and its gradient in u. */
PetscErrorCode PoissonObjective(Poisson *pde, Vec u, PetscReal *g, Vec gradient);
PetscErrorCode PoissonHessianProduct(Poisson *pde, Vec v, Vec product);
PetscErrorCode PoissonDestroy(Poisson *pde);

#endif
