import pickle

import meshio
import numpy as np
import pytest
from problems import UNIT_SQUARE
from pytest import approx
from shapely import geometry

from otreg import Prior, Transport

NODES, TRIANGLES = np.array([[0, 0], [2, 0], [2, 1], [0, 1]]), np.array([[0, 1, 2], [0, 2, 3]])


def centre(prior):
    return Transport(prior, np.zeros((1, prior.dimension))).centroids[0]


def strided(array):
    return np.repeat(np.asarray(array), 2, axis=-1)[..., ::2]


def read_only(array):
    return np.broadcast_to(array, np.shape(array))


@pytest.mark.parametrize("convert", [
    np.ndarray.tolist, np.float32, np.asfortranarray, strided, read_only, np.uint8, np.int64,
    lambda array: array.astype(">f8"), lambda array: array.astype(object),
])
def test_arrays_of_any_kind_are_taken(convert):
    prior = Prior.mesh(convert(NODES), convert(TRIANGLES), convert(NODES[:, 0]))
    assert prior.mass == approx(2)
    assert centre(prior) == approx([4 / 3, 1 / 2])
    image = Prior.image(convert(np.array([[1, 0, 0], [0, 0, 3]])), [0, 0], [3, 2])
    assert centre(image) == approx([2, 1.25])


def test_a_density_is_constant_or_per_node_or_per_element():
    assert Prior.mesh(NODES, TRIANGLES).mass == approx(2)
    assert Prior.mesh(np.c_[NODES, [7] * 4], TRIANGLES, 3).mass == approx(6)
    assert centre(Prior.mesh(NODES, TRIANGLES, [1, 0])) == approx([4 / 3, 1 / 3])


def test_as_many_nodes_as_elements_are_told_apart():
    nodes = [[0, 0], [6, 0], [0, 6], [1, 1], [2, 1], [1, 2], [1.25, 1.25]]
    triangles = [[0, 1, 3], [1, 4, 3], [1, 2, 4], [2, 5, 4], [2, 0, 5], [0, 3, 5], [3, 4, 5]]
    last = np.eye(7)[-1]
    assert Prior.mesh(nodes, triangles, last, per="element").mass == approx(0.5)
    with pytest.warns(UserWarning, match="per="):
        assert Prior.mesh(nodes, triangles, 1 + last).mass == approx(18)


def test_an_image_has_row_zero_at_the_bottom_unless_flipped():
    pixels = [[0, 1], [0, 0]]
    assert centre(Prior.image(pixels, [0, 0], [2, 4])) == approx([1.5, 1])
    assert centre(Prior.image(pixels, [0, 0], [2, 4], origin="upper")) == approx([1.5, 3])


def test_a_function_is_integrated_and_its_exception_comes_out():
    prior = Prior.function(UNIT_SQUARE, lambda p: 1 + p[:, 0] ** 3, spacing=0.3)
    assert prior.mass == approx(1.25)
    with pytest.raises(ZeroDivisionError):
        Prior.function(UNIT_SQUARE, lambda p: 1 / 0)


@pytest.mark.parametrize("dimension", [2, 3])
def test_a_periodic_box_wraps_the_chosen_axes(dimension):
    """Round a site in a corner, a wrapped axis adds 1/12 to the cost, and another 1/3."""
    box, corner = Prior.box(np.zeros(dimension), np.ones(dimension)), np.zeros((1, dimension))
    assert Transport(box.periodic(), corner).cost == approx(dimension / 12)
    last = pickle.loads(pickle.dumps(box.periodic(np.arange(dimension) == dimension - 1)))
    assert Transport(last, corner).cost == approx((dimension - 1) / 3 + 1 / 12)
    assert centre(last) == approx([0.5] * (dimension - 1) + [0])


def test_geometry_may_have_holes_parts_and_heights():
    frame = geometry.box(0, 0, 3, 3).difference(geometry.box(1, 1, 2, 2))
    island = geometry.Polygon([(5, 0, 7), (6, 0, 7), (5, 1, 7)])
    features = [{"type": "Feature", "geometry": part.__geo_interface__} for part in (frame, island)]
    assert Prior.from_geometry(frame).mass == approx(8)
    assert Prior.from_geometry(frame.union(geometry.box(4, 0, 5, 1)), density=2).mass == approx(18)
    assert Prior.from_geometry({"type": "FeatureCollection", "features": features}).mass == 8.5


@pytest.mark.parametrize("dimension", [2, 3])
def test_a_prior_from_cells_keeps_their_masses(dimension):
    sites, masses = np.random.default_rng(0).random((30, dimension)), np.arange(30)
    voronoi = Transport(Prior.box(np.zeros(dimension), np.ones(dimension)), sites)
    prior = Prior.from_cells(voronoi, masses)
    voronoi.match()
    for each in prior, pickle.loads(pickle.dumps(prior)):
        assert Transport(each, sites).masses == approx(masses, abs=1e-10)


def test_meshio_meshes_may_mix_elements():
    points = np.c_[np.r_[NODES, [[3, 0]]], np.full(5, 7.0)]
    cells = [("line", [[0, 1]]), ("quad", [[0, 1, 2, 3]]), ("triangle", [[1, 4, 2]])]
    mesh = meshio.Mesh(points, cells, point_data={"y": points[:, 1]},
                       cell_data={"c": [[9], [2], [4]]})
    assert Prior.from_meshio(mesh).mass == approx(2.5)
    assert Prior.from_meshio(mesh, "y").mass == approx(1 + 1 / 6)
    assert Prior.from_meshio(mesh, "c").mass == Prior.from_meshio(mesh, [2, 4]).mass == approx(6)
    with pytest.raises(ValueError, match=r"no data 'z', only \['y', 'c'\]"):
        Prior.from_meshio(mesh, "z")
    mesh.points[0, 2] = 0
    with pytest.raises(ValueError, match="plane"):
        Prior.from_meshio(mesh)


@pytest.mark.parametrize("make, error, message", [
    (lambda: Prior(), TypeError, "class method"),
    (lambda: Prior.polygon(NODES.T), ValueError, r"shape \(n, 2\) or \(n, 3\), not \(2, 4\)"),
    (lambda: Prior.polygon([[0, 0], [1]]), ValueError, "vertices"),
    (lambda: Prior.polygon(NODES + 0j), TypeError, "real numbers"),
    (lambda: Prior.polygon("square"), TypeError, "real numbers"),
    (lambda: Prior.polygon(np.empty((0, 2))), ValueError, "vertices"),
    (lambda: Prior.polygon(NODES[[0, 2, 1, 3]]), ValueError, "edge from vertex"),
    (lambda: Prior.polygon(NODES, -1), ValueError, "density"),
    (lambda: Prior.box([0, 1], [1, 0]), ValueError, "lower must be below upper"),
    (lambda: Prior.box([0, 0], [1, 1, 1]), ValueError, r"upper must have the shape \(2,\)"),
    (lambda: Prior.mesh(NODES, [[0, 1, 2, 3]]), ValueError, r"shape \(n, 3\), not \(1, 4\)"),
    (lambda: Prior.mesh(np.eye(3), [[0, 1, 2]]), ValueError, "plane"),
    (lambda: Prior.mesh(NODES, TRIANGLES + 2**32), ValueError, "4294967296, which is not an index"),
    (lambda: Prior.mesh(NODES, TRIANGLES + 0.5), ValueError, "not an index"),
    (lambda: Prior.mesh(NODES, TRIANGLES + 1), ValueError, "triangles"),
    (lambda: Prior.mesh(NODES, TRIANGLES, [1, 1, 1]), ValueError, r"\(4,\) or \(2,\) or \(\)"),
    (lambda: Prior.image([[1]], [0, 0], [1, 1], origin="top"), ValueError, "origin"),
    (lambda: Prior.image(np.ma.masked_less([[1, 2]], 2), [0, 0], [1, 1]), ValueError, "masked"),
    (lambda: Prior.function(UNIT_SQUARE, lambda p: p), ValueError, "the result of density"),
    (lambda: UNIT_SQUARE.periodic([True]), ValueError, r"wrapped must have the shape \(2,\)"),
    (lambda: UNIT_SQUARE.periodic([0, 2]), ValueError, "a flag for each axis"),
    (lambda: Prior.rings([]), ValueError, "rings"),
    (lambda: Prior.from_geometry(geometry.Point(0, 0)), ValueError, "Point"),
    (lambda: Prior.from_geometry(geometry.Polygon()), ValueError, "empty"),
    (lambda: Prior.from_geometry(geometry.GeometryCollection(
        [geometry.box(0, 0, 3, 3), geometry.box(1, 1, 2, 2)])), ValueError, "overlap"),
    (lambda: Prior.image(np.ones((4, 4, 3)), [0, 0], [1, 1]), ValueError, "colours"),
    (lambda: Prior.from_geometry(NODES), TypeError, "__geo_interface__"),
    (lambda: Prior.from_meshio(meshio.Mesh(NODES, [("line", [[0, 1]])])), ValueError, "line"),
])
def test_bad_input_is_named(make, error, message):
    with pytest.raises(error, match=message):
        make()
