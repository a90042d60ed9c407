"""Poisson control in FEniCSx: moves a uniform source on a disc with a hole, to shape the state."""
from typing import Any

import gmsh
import matplotlib.pyplot as plt
import numpy as np
import ufl
from dolfinx import fem, io, mesh
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

import otreg.fenicsx


def disc_with_hole(size: float, comm: Any) -> Any:
    gmsh.initialize(["gmsh", "-v", "0", "-clmax", str(size)], interruptible=False)
    shapes = gmsh.model.occ
    shapes.cut([(2, shapes.addDisk(0, 0, 0, 1, 1))], [(2, shapes.addDisk(0, 0, 0, 0.3, 0.3))])
    shapes.synchronize()
    gmsh.model.addPhysicalGroup(2, [1])
    gmsh.model.mesh.generate(2)
    domain = io.gmsh.model_to_mesh(gmsh.model, comm, 0, gdim=2).mesh
    gmsh.finalize()
    return domain


def solve(size: float, alpha: float = 1e-2, comm: Any = MPI.COMM_WORLD) -> Any:
    domain = disc_with_hole(size, comm)
    V = fem.functionspace(domain, ("Lagrange", 1))
    y, v = ufl.TrialFunction(V), ufl.TestFunction(V)
    domain.topology.create_connectivity(1, 2)
    boundary = fem.locate_dofs_topological(V, 1, mesh.exterior_facet_indices(domain.topology))
    K = petsc.assemble_matrix(fem.form(ufl.dot(ufl.grad(y), ufl.grad(v)) * ufl.dx),
                              bcs=[fem.dirichletbc(0.0, boundary, V)])
    M = petsc.assemble_matrix(fem.form(y * v * ufl.dx))
    K.assemble(), M.assemble()
    poisson = PETSc.PC().create(comm)
    poisson.setType("lu"), poisson.setOperators(K)

    source = fem.Function(V)
    source.x.array[:] = 1
    sites = otreg.fenicsx.ControlSpace(V).sites
    free = ~np.isin(np.arange(len(sites)), boundary)
    desired = 0.15 * np.exp(-((np.hypot(*sites.T) - 0.55) / 0.15) ** 2)

    def apply(operator: Any, values: Any) -> Any:
        operator(PETSc.Vec().createWithArray(values, comm=comm), image := M.createVecLeft())
        return image.array.copy()

    def tracking(u: Any) -> tuple[float, Any]:  # In P1 the masses are the load vector.
        error = apply(poisson.apply, free * u) - desired
        weighted = apply(M.mult, error)
        return comm.allreduce(error @ weighted) / 2, apply(poisson.apply, free * weighted)

    prior = otreg.fenicsx.prior(source)
    return otreg.minimize(tracking, prior, sites, alpha, comm=comm, verbose=True)


if __name__ == "__main__":
    solve(0.07).transport.plot(arrows=True)  # Each rank draws its own cells.
    plt.savefig(f"poisson_hole-{MPI.COMM_WORLD.rank}.png", dpi=130, bbox_inches="tight")
