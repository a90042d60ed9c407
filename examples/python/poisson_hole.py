"""Poisson control in FEniCSx: moves a uniform source on a disc with a hole, to shape the state."""
from typing import Any

import gmsh
import matplotlib.pyplot as plt
import numpy as np
import ufl
from dolfinx import fem, io, mesh
from mpi4py import MPI
from scipy.sparse.linalg import splu

import otreg
import otreg.fenicsx


def disc_with_hole(size: float) -> Any:
    gmsh.initialize(["gmsh", "-v", "0", "-clmax", str(size)], interruptible=False)
    shapes = gmsh.model.occ
    shapes.cut([(2, shapes.addDisk(0, 0, 0, 1, 1))], [(2, shapes.addDisk(0, 0, 0, 0.3, 0.3))])
    shapes.synchronize()
    gmsh.model.addPhysicalGroup(2, [1])
    gmsh.model.mesh.generate(2)
    domain = io.gmsh.model_to_mesh(gmsh.model, MPI.COMM_SELF, 0, gdim=2).mesh
    gmsh.finalize()
    return domain


def solve(size: float, alpha: float = 1e-2) -> Any:
    domain = disc_with_hole(size)
    V = fem.functionspace(domain, ("Lagrange", 1))
    y, v = ufl.TrialFunction(V), ufl.TestFunction(V)
    K, M = (fem.assemble_matrix(fem.form(a * ufl.dx)).to_scipy().copy()
            for a in (ufl.dot(ufl.grad(y), ufl.grad(v)), y * v))
    domain.topology.create_connectivity(1, 2)
    free = np.ones(K.shape[0], bool)
    free[fem.locate_dofs_topological(V, 1, mesh.exterior_facet_indices(domain.topology))] = False
    poisson = splu(K[free][:, free].tocsc())

    def state(load: Any) -> Any:
        values = np.zeros(len(load))
        values[free] = poisson.solve(load[free])
        return values

    source = fem.Function(V)
    source.x.array[:] = 1
    sites = otreg.fenicsx.ControlSpace(V).sites
    desired = 0.15 * np.exp(-((np.hypot(*sites.T) - 0.55) / 0.15) ** 2)

    def tracking(u: Any) -> tuple[float, Any]:  # In P1 the masses are the load vector.
        error = state(u) - desired
        return error @ (M @ error) / 2, state(M @ error)

    return otreg.minimize(tracking, otreg.fenicsx.prior(source), sites, alpha, verbose=True)


if __name__ == "__main__":
    solve(0.07).transport.plot(arrows=True)
    plt.savefig("poisson_hole.png", dpi=130, bbox_inches="tight")
