"""Three dimensions."""
import meshio
import numpy as np
import pytest
from problems import Tracking, cube_mesh, random_sites
from pytest import approx

import otreg
from otreg import Prior, Transport

CUBE = Prior.box([-1, -1, -1], [1, 1, 1])
TWO_SITES = [[0, 0, -0.5], [0, 0, 0.5]]


def volume(vertices, faces):
    """By the divergence theorem, so it is positive only if the faces look outwards."""
    return sum(np.linalg.det(vertices[[face[0], *edge]]) for face in faces
               for edge in zip(face[1:], face[2:])) / 6


def centre(prior):
    return Transport(prior, [[0, 0, 0]]).centroids[0]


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


def test_tetrahedra_have_a_density_per_node_or_per_element():
    nodes, elements = cube_mesh(2)
    assert centre(Prior.mesh(nodes, elements, 1 + nodes[:, 2])) == approx([0, 0, 1 / 3])
    upper = nodes[elements, 2].mean(axis=1) > 0
    assert centre(Prior.mesh(nodes, elements, upper)) == approx([0, 0, 0.5])


def test_pieces_fill_a_cell_within_a_domain_that_has_a_cavity():
    nodes, elements = cube_mesh(3)
    hollow = Prior.mesh(nodes, elements[abs(nodes[elements].mean(axis=1)).max(axis=1) > 1 / 3])
    transport = Transport(hollow, random_sites(5, 3) - 0.5)
    volumes = [sum(volume(*piece) for piece in transport.pieces(site)) for site in range(5)]
    assert volumes == approx(transport.masses) and sum(volumes) == approx(8 - 8 / 27)


def test_voxels_have_the_indices_z_y_x():
    voxels = np.zeros((2, 3, 4))
    voxels[1, 0, 2] = 1
    assert centre(Prior.image(voxels, [0, 0, 0], [4, 3, 2])) == approx([2.5, 0.5, 1.5])
    flipped = Prior.image(voxels, [0, 0, 0], [4, 3, 2], origin="upper")
    assert centre(flipped) == approx([2.5, 2.5, 1.5])


def test_a_function_gets_points_with_three_coordinates():
    assert centre(Prior.function(CUBE, lambda p: 3 + p[:, 2], 1)) == approx([0, 0, 1 / 9])


def test_a_meshio_mesh_gives_its_volume_elements():
    square = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    points = [*np.c_[square, np.zeros(4)], *np.c_[square, np.ones(4)], [0, 0, -3]]
    cells = [("triangle", [[0, 1, 2]]), ("hexahedron", [range(8)]), ("tetra", [[0, 1, 2, 8]])]
    mesh = meshio.Mesh(points, cells, cell_data={"c": [[9], [2], [4]]})
    assert Prior.from_meshio(mesh, "c").mass == approx(2 + 4 / 2)
