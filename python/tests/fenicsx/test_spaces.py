"""These also run under mpiexec."""
import numpy as np
import pytest
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI

import otreg
from otreg.fenicsx import ControlSpace, prior

ELEMENTS = [("Lagrange", 1), ("DG", 0), ("DG", 1)]

CONTROLS = [("Lagrange", 1), ("Lagrange", 2), ("DG", 0)]
if MPI.COMM_WORLD.size == 1:
    CONTROLS += [("DG", 1), ("DG", 2)]
total = MPI.COMM_WORLD.allreduce


def square(cell_type=mesh.CellType.triangle):
    return mesh.create_rectangle(MPI.COMM_WORLD, [(0.1, 0.3), (1.1, 2.3)], (5, 3), cell_type)


def cube(cell_type=mesh.CellType.tetrahedron):
    return mesh.create_box(MPI.COMM_WORLD, [(0.1, 0.3, 0), (1.1, 2.3, 1)], (3, 2, 2), cell_type)


def quadrilaterals():
    return square(mesh.CellType.quadrilateral)


def hexahedra():
    return cube(mesh.CellType.hexahedron)


def random_function(domain, element):
    function = fem.Function(fem.functionspace(domain, element))
    function.x.array[:] = np.random.default_rng(0).random(len(function.x.array))
    function.x.scatter_forward()
    return function


def integral(integrand):
    return total(fem.assemble_scalar(fem.form(integrand * ufl.dx)))


@pytest.mark.parametrize("make_mesh", [square, cube, quadrilaterals])
@pytest.mark.parametrize("element", CONTROLS)
def test_masses_become_a_density_and_come_back(make_mesh, element):
    domain = make_mesh()
    control = ControlSpace(fem.functionspace(domain, element))
    nodal = fem.functionspace(domain, ("Lagrange", element[1]) if element[1] else element)
    n = nodal.dofmap.index_map.size_local
    assert control.sites.shape == (n, domain.geometry.dim)
    assert total(control.volumes.sum()) == pytest.approx(2) and control.volumes.min() > 0
    masses = np.random.default_rng(0).random(n)
    density = control.density(masses)
    assert density.x.array.min() > 0
    assert integral(density) == pytest.approx(total(masses.sum()))
    assert control.masses(density) == pytest.approx(masses)
    height = fem.Function(density.function_space)
    height.interpolate(lambda x: x[1])
    assert control.masses(height) == pytest.approx(control.volumes * control.sites[:, 1])


@pytest.mark.parametrize("element", CONTROLS)
def test_the_gradient_is_that_of_a_functional_of_the_density(element):
    space = fem.functionspace(square(), element)
    control = ControlSpace(space)
    masses, change = np.random.default_rng(0).random((2, len(control.sites)))
    derivative = fem.form(2 * control.density(masses) * ufl.TestFunction(space) * ufl.dx)
    ahead, behind = (integral(control.density(masses + s * change) ** 2) for s in (1, -1))
    gradient = control.gradient(fem.assemble_vector(derivative).array)
    assert total(gradient @ change) == pytest.approx((ahead - behind) / 2)


@pytest.mark.parametrize("make_mesh, element", [
    *((make, element) for make in (square, cube) for element in ELEMENTS),
    (quadrilaterals, ("DG", 0)), (hexahedra, ("DG", 0)),
])
def test_a_prior_has_the_moments_of_its_function(make_mesh, element):
    domain = make_mesh()
    density, x = random_function(domain, element), ufl.SpatialCoordinate(domain)
    transport = otreg.Transport(prior(density), np.zeros((1, domain.geometry.dim)))
    assert transport.prior.mass == pytest.approx(integral(density), rel=1e-12)
    assert transport.cost == pytest.approx(integral(density * ufl.dot(x, x)), rel=1e-12)


@pytest.mark.parametrize("element", [("Lagrange", 3), ("Lagrange", 1, (2,)), ("CR", 1)])
def test_other_elements_are_refused(element):
    function = random_function(square(), element)
    with pytest.raises(ValueError, match="scalar Lagrange"):
        ControlSpace(function.function_space)
    with pytest.raises(ValueError, match="scalar Lagrange"):
        prior(function)


def test_a_bilinear_prior_and_a_foreign_density_are_refused():
    with pytest.raises(ValueError, match="quadrilateral"):
        prior(random_function(quadrilaterals(), ("Lagrange", 1)))
    control = ControlSpace(fem.functionspace(square(), ("Lagrange", 1)))
    with pytest.raises(ValueError, match="another space"):
        control.masses(random_function(square(), ("Lagrange", 1)))
