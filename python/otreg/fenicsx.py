"""Controls and priors from FEniCSx (DOLFINx). On a distributed mesh, every call is collective."""

from typing import Any

import numpy as np
import ufl
from dolfinx import fem, la
from numpy.typing import ArrayLike
from scipy import sparse

from ._binding.arrays import Floats, Indices, floats
from ._prior import Prior
from ._sites import group_sites

__all__ = ["ControlSpace", "prior"]

# The simplices of each kind of cell, by Basix's numbers of its vertices.
_SIMPLICES = {
    "triangle": [[0, 1, 2]],
    "quadrilateral": [[0, 1, 3], [0, 3, 2]],
    "tetrahedron": [[0, 1, 2, 3]],
    "hexahedron": [[0, 1, 3, 7], [0, 3, 2, 7], [0, 2, 6, 7], [0, 6, 4, 7], [0, 4, 5, 7],
                   [0, 5, 1, 7]],
}
# The degrees of freedom of one vertex differ by rounding: by at most this many units of it.
_ROUNDING_OF_DOFS = 64


def _degree(space: Any, highest: int) -> int:
    """Refuses all but scalar Lagrange elements up to that degree."""
    mesh, element = space.mesh, space.ufl_element()
    if mesh.geometry.dim != mesh.topology.dim or mesh.geometry.dim < 2:
        raise ValueError("the mesh must fill a part of the plane or of space; for Gmsh, pass gdim")
    if element.reference_value_shape or element.family_name != "P" or element.degree > highest:
        raise ValueError(f"the space must be scalar Lagrange, of degree {highest} at most")
    return int(element.degree)


def _sites(space: Any, points: Any) -> tuple[Floats, Indices]:
    """The sites, and that of each degree of freedom."""
    element = space.ufl_element()
    if element.degree == 0 or not element.discontinuous:
        return np.array(points, dtype=np.float64), np.arange(len(points), dtype=np.int32)
    if space.mesh.comm.size > 1:
        raise ValueError("on a distributed mesh, the space must be continuous or of degree 0")
    return group_sites(points, _ROUNDING_OF_DOFS * np.finfo(points.dtype).eps * abs(points).max())


def _from_vertices(space: Any, n_dofs: int) -> Any:
    """For P2 on simplices, the matrix that interpolates linearly between the vertices' values."""
    dofs, points = space.dofmap.list, space.element.basix_element.points
    barycentric = np.c_[1 - points.sum(axis=1), points]
    n_vertices = barycentric.shape[1]
    cell, local = np.divmod(np.unique(dofs, return_index=True)[1], dofs.shape[1])
    rows = barycentric[local].ravel(), dofs[cell, :n_vertices].ravel()
    return sparse.csr_array((*rows, n_vertices * np.arange(n_dofs + 1)), shape=(n_dofs, n_dofs))


def _change_of_basis(space: Any, degree: int, n_dofs: int) -> tuple[Any, Any]:
    """From a basis with positive integrals to the nodal one, and back.

    On a simplex, the nodal P2 function of a vertex has no positive integral; Bernstein's has.
    """
    identity = sparse.csr_array(sparse.identity(n_dofs))
    if degree < 2 or not space.ufl_element().cell.is_simplex:
        return identity, identity
    linear = _from_vertices(space, n_dofs)
    return (identity + linear) / 2, 2 * identity - linear


class ControlSpace:
    """A space of scalar Lagrange elements of degree 0 to 2, whose nodes are the sites.

    In a discontinuous space, all degrees of freedom at one point share a site. Otherwise the sites
    have their order, so that the masses are the load vector of the control. On a distributed mesh
    each rank has those that it owns; the space is then continuous, or of degree 0.

    Attributes
    ----------
    sites : ndarray, shape (n, dimension)
    volumes : ndarray, shape (n,)
        The integral of each site's basis function, which for P2 is the Bernstein polynomial.
    """

    def __init__(self, space: Any) -> None:
        degree = _degree(space, 2)
        points = space.tabulate_dof_coordinates()[:, :space.mesh.geometry.dim]
        self._space, self._dtype = space, points.dtype
        self._n_owned = space.dofmap.index_map.size_local
        self.sites, self._site_of_dof = _sites(space, points[:self._n_owned])
        self._to_nodal, self._from_nodal = _change_of_basis(space, degree, len(points))
        form = fem.form(ufl.TestFunction(space) * ufl.dx, dtype=points.dtype)
        self._dof_volumes = self._to_owners(self._to_nodal.T @ fem.assemble_vector(form).array)
        self.volumes = self._sum_by_site(self._dof_volumes)

    def __repr__(self) -> str:
        return f"<otreg.fenicsx.ControlSpace: {len(self.sites)} sites>"

    def density(self, masses: ArrayLike) -> Any:
        """The Function with the coefficients masses / volumes, whose integral is their sum."""
        coefficients = floats("masses", masses, self.volumes.shape) / self.volumes
        function = fem.Function(self._space, name="density", dtype=self._dtype)
        function.x.array[:self._n_owned] = coefficients[self._site_of_dof]
        function.x.scatter_forward()
        function.x.array[:] = self._to_nodal @ function.x.array
        return function

    def masses(self, density: Any) -> Floats:
        """The masses of a Function of this space: the inverse of `density`."""
        if density.function_space != self._space:
            raise ValueError("density is a Function of another space: interpolate it first")
        density.x.scatter_forward()
        coefficients = (self._from_nodal @ density.x.array)[:self._n_owned]
        return self._sum_by_site(coefficients * self._dof_volumes)

    def gradient(self, derivative: ArrayLike) -> Floats:
        """The gradient in the masses of a functional of `density`, by the chain rule.

        `derivative` is its derivative in the Function: the array that `assemble_vector` fills, with
        the ghosts' parts not yet added to their owners.
        """
        nodal = floats("derivative", derivative, self._to_nodal.shape[:1])
        return self._sum_by_site(self._to_owners(self._to_nodal.T @ nodal)) / self.volumes

    def _to_owners(self, parts: Any) -> Any:
        vector = la.vector(self._space.dofmap.index_map)
        vector.array[:] = parts
        vector.scatter_reverse(la.InsertMode.add)
        return vector.array[:self._n_owned].copy()

    def _sum_by_site(self, values: Any) -> Floats:
        return np.asarray(np.bincount(self._site_of_dof, values), dtype=np.float64)


def prior(density: Any) -> Prior:
    """The prior whose density is a Function in P1, DG1 or DG0, with straight cells.

    The cells are triangles or tetrahedra; for DG0, also quadrilaterals or hexahedra. Every rank
    gets the whole prior.
    """
    space, mesh = density.function_space, density.function_space.mesh
    degree, kind = _degree(space, 1), mesh.topology.cell_name()
    if kind not in _SIMPLICES or len(_SIMPLICES[kind]) > 1 and degree > 0:
        raise ValueError(f"a prior of degree {degree} cannot be made on the cell type {kind}")
    simplices = np.array(_SIMPLICES[kind])
    (cell_nodes,) = mesh.geometry.dofmaps
    if cell_nodes.shape[1] != simplices.max() + 1:
        raise ValueError("the mesh has curved cells, and a prior needs straight ones")
    density.x.scatter_forward()
    n_owned = mesh.topology.index_map(mesh.topology.dim).size_local
    corners = mesh.geometry.x[cell_nodes[:n_owned], :mesh.geometry.dim]
    values = density.x.array[space.dofmap.list[:n_owned]]
    corners, values = (np.concatenate(mesh.comm.allgather(part)) for part in (corners, values))
    points = corners.reshape(-1, mesh.geometry.dim)
    nodes, node_of_point = group_sites(points)
    elements = node_of_point.reshape(len(corners), -1)[:, simplices].reshape(-1, simplices.shape[1])
    if degree == 0:
        return Prior.mesh(nodes, elements, np.repeat(values, len(simplices)), per="element")
    nodal = np.zeros(len(nodes))
    nodal[elements] = values
    if (nodal[elements] == values).all():
        return Prior.mesh(nodes, elements, nodal, per="node")
    # The density jumps, so each cell keeps nodes of its own.
    own_nodes = np.arange(len(points)).reshape(values.shape)
    return Prior.mesh(points, own_nodes, values.ravel(), per="node")
