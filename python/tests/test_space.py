"""Three dimensions."""
import numpy as np
import pytest
from problems import Tracking, cube_mesh
from pytest import approx

import otreg
from otreg import Prior, Transport

CUBE = Prior.box([-1, -1, -1], [1, 1, 1])
TWO_SITES = [[0, 0, -0.5], [0, 0, 0.5]]


def volume(vertices, faces):
    """By the divergence theorem, so it is positive only if the faces look outwards."""
    return sum(np.linalg.det(vertices[[face[0], *edge]]) for face in faces
               for edge in zip(face[1:], face[2:])) / 6


def test_two_sites_share_a_cube():
    transport = Transport(CUBE, TWO_SITES)
    transport.match([2, 6], 1e-12)
    assert CUBE.dimension == 3 and transport.cost == approx(16 / 3 + 5 / 3)
    assert transport.centroids == approx(np.array([[0, 0, -0.75], [0, 0, 0.25]]))
    assert transport.theta.toarray() == approx(np.array([[-4, 4], [4, -4]]))
    assert transport.cost_gradients()[1][:, 2] == approx([1, 3])


def test_a_cell_is_a_polyhedron():
    transport = Transport(CUBE, [*TWO_SITES, [9, 9, 9]])
    vertices, faces, neighbours = transport.polyhedron(0)
    assert vertices.shape == (8, 3) and len(faces) == 6 and volume(vertices, faces) == approx(4)
    assert (vertices[faces[neighbours.tolist().index(1)], 2] == 0).all()
    assert transport.polyhedron(2)[1] == transport.pieces(2) == []


def test_a_polyhedron_is_the_hull_of_its_points():
    assert Prior.polyhedron([*np.eye(3), *-np.eye(3), [0, 0, 0.5]], 3).mass == approx(4)
    with pytest.raises(ValueError, match=r"shape \(n, 3\)"):
        Prior.polyhedron(np.eye(3, 2))


@pytest.mark.parametrize("use", [
    lambda t: t.cell(0), Transport.polygons, Transport.plot, Transport.configuration,
    Transport.degenerate_point, lambda t: t.write_svg("cells.svg"),
])
def test_planar_calls_are_refused(use):
    with pytest.raises(ValueError, match="three-dimensional|polygon"):
        use(Transport(CUBE, TWO_SITES))


def test_a_tracking_problem_reaches_its_optimum():
    """The optimum comes from an independent solver on CGAL's cells."""
    problem = Tracking(*cube_mesh(8))
    result = otreg.minimize(problem, CUBE, problem.sites, 1e-3)
    assert result.success and result.fun == approx(1.017196765131e-03, rel=1e-8)
