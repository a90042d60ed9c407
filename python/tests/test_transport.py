from types import SimpleNamespace

import meshio
import numpy as np
import pytest
from problems import SQUARE, TWO_SITES, UNIT_SQUARE, random_sites, square_mesh
from pytest import approx
from scipy import sparse
from shapely import geometry, ops

import otreg
from otreg import Prior, Transport


def test_a_diagram_of_the_paper():
    transport = Transport(SQUARE, [[1, 0], [-1, 0], [0, 0]])
    transport.xi = [0, 0, -0.25]
    assert transport.weights.tolist() == [1, 1, 0.5]
    assert transport.masses == approx([1.5, 1.5, 1])
    assert transport.cost == approx(23 / 12)
    assert transport.centroids[:, 0] == approx([0.625, -0.625, 0])
    assert sparse.issparse(transport.theta)
    assert transport.theta.toarray() == approx(np.array([[-2, 0, 2], [0, -2, 2], [2, 2, -4]]))
    assert transport.apply_theta([1, 0, 0]) == approx([-2, 0, 2])
    in_masses, in_sites = transport.cost_gradients()
    assert in_masses == approx([0.125, 0.125, -0.375])
    assert in_sites[:, 0] == approx([1.125, -1.125, 0])
    assert repr(transport) == "<otreg.Transport: 3 sites in 2D, of mass 4>"


def test_a_cell_has_vertices_and_neighbours():
    transport = Transport(SQUARE, TWO_SITES)
    vertices, neighbours = transport.cell(-1)
    assert sorted(vertices.tolist()) == [[0, -1], [0, 1], [1, -1], [1, 1]]
    assert vertices[neighbours == 0].tolist() == [[0, 1]]
    transport.weights += [9, 0]
    assert transport.cell(1)[0].shape == (0, 2)
    with pytest.raises(IndexError):
        transport.cell(2)


def test_the_configuration_and_where_it_degenerates():
    general = Transport(SQUARE, TWO_SITES)
    assert general.degenerate_point() is None
    assert general.configuration().shape == (6, 3)
    assert Transport(SQUARE, [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]]
                     ).degenerate_point() == approx([0, 0])


def test_polygons_are_the_cells_within_the_domain():
    domain = geometry.Point(0.5, 0.5).buffer(0.6).difference(geometry.box(0.3, 0.3, 0.6, 0.7))
    transport = Transport(Prior.from_geometry(domain), np.r_[random_sites(30), [[9, 9]]])
    polygons = transport.polygons()
    for site, polygon in enumerate(polygons[:-1]):
        exact = domain.intersection(geometry.Polygon(transport.cell(site)[0]))
        assert polygon.is_valid and polygon.symmetric_difference(exact).area < 1e-12
        assert polygon.length == approx(exact.length)  # So no seam is left between pieces.
    assert polygons[-1].is_empty
    assert [polygon.area for polygon in polygons] == approx(transport.masses)


def test_polygons_have_no_seams_where_vertices_are_nearly_collinear():
    nodes, triangles = square_mesh(3)
    nodes = nodes @ [[0.8, 0.6], [-0.6, 0.8]]
    kept = triangles[np.random.default_rng(0).random(len(triangles)) < 0.8]
    domain = ops.unary_union([geometry.Polygon(nodes[triangle]) for triangle in kept])
    transport = Transport(Prior.from_geometry(domain), 2 * random_sites(20) - 1)
    exact = [domain & geometry.Polygon(transport.cell(site)[0]) for site in range(20)]
    assert [cell.length for cell in transport.polygons()] == approx([cell.length for cell in exact])


def test_match_reaches_equal_given_and_normalised_masses():
    transport, shares = Transport(SQUARE, random_sites(50)), np.arange(50)
    transport.match()
    assert transport.masses == approx(np.full(50, 0.08), rel=1e-6)
    transport.match(shares, 1e-10, normalize=True)
    assert transport.masses == approx(shares * 4 / shares.sum(), abs=1e-11)
    with pytest.raises(ValueError, match="1225"):
        transport.match(shares)
    with pytest.raises(ValueError, match="normali"):
        transport.match(0 * shares, normalize=True)
    with pytest.raises(otreg.ConvergenceError, match="OTREG_STALLED"):
        transport.match(tolerance=1e-30)


def test_match_shows_its_steps(capsys):
    errors = []
    Transport(SQUARE, random_sites(50)).match(
        callback=lambda step, error: errors.append(error), verbose=True, progress=True)
    out, err = capsys.readouterr()
    assert errors[-1] <= 1e-6 < errors[0]
    assert len(out.splitlines()) == 1 + len(errors) and "100%" in err


@pytest.mark.parametrize("dimension", [2, 3])
def test_moved_sites_give_the_cells_of_a_new_transport(dimension):
    box = Prior.box(np.zeros(dimension), np.ones(dimension))
    transport = Transport(box, random_sites(100, dimension))
    transport.match()
    transport.sites = moved = transport.centroids
    with pytest.raises(ValueError, match="coincide"):
        transport.sites = np.zeros_like(moved)
    new = Transport(box, moved)
    new.weights = transport.weights
    assert (transport.sites == moved).all() and transport.masses == approx(new.masses, abs=1e-14)


@pytest.mark.parametrize("dimension", [2, 3])
def test_a_point_goes_to_the_site_of_least_power(dimension):
    box = Prior.box(np.zeros(dimension), np.ones(dimension))
    sites = random_sites(50, dimension)
    transport, points = Transport(box, sites), random_sites(600, dimension).reshape(20, 30, -1)
    transport.match()
    powers = ((points[..., None, :] - sites) ** 2).sum(axis=-1) - transport.weights
    assert (transport.locate(points) == powers.argmin(axis=-1)).all()
    assert transport.locate(np.full(dimension, 2)) == -1
    assert transport.locate(np.empty((0, dimension))).shape == (0,)


def test_threads_give_the_same_bits():
    one, two = (Transport(UNIT_SQUARE, random_sites(20000), threads=n) for n in (1, 2))
    assert two.threads == 2 and (one.masses == two.masses).all()


def test_several_ranks_are_refused_without_petsc(monkeypatch):
    def communicator(size):
        return SimpleNamespace(size=size, rank=0, allgather=lambda value: [value] * size)

    monkeypatch.setattr("_otreg_ffi.PETSC_LIBRARY", "")
    assert Transport(SQUARE, TWO_SITES, comm=communicator(1)).masses.tolist() == [2, 2]
    with pytest.raises(RuntimeError, match="without PETSc.*-Dpetsc=enabled"):
        Transport(SQUARE, TWO_SITES, comm=communicator(2))


def test_files_are_written(tmp_path):
    transport = Transport(SQUARE, TWO_SITES)
    transport.write_svg(tmp_path / "zellen-ü.svg")
    assert "<svg" in (tmp_path / "zellen-ü.svg").read_text()
    transport.write_vtk(str(tmp_path / "cells.vtk"))
    assert meshio.read(tmp_path / "cells.vtk").cell_data["mass"][0].ravel() == approx([2, 2])
    with pytest.raises(OSError, match="absent"):
        transport.write_svg(tmp_path / "absent" / "cells.svg")
    with pytest.raises(ValueError, match="null"):
        transport.write_svg(f"{tmp_path}/a\0b")


def test_sites_are_grouped_within_a_distance():
    sites, group = otreg.group_sites([[0.3, 0.5], [0.8, 0.5], [0.1 + 0.2, 0.5]], 1e-12)
    assert sites == approx(np.array([[0.3, 0.5], [0.8, 0.5]]))
    assert group.tolist() == [0, 1, 0]


@pytest.mark.parametrize("use, error, message", [
    (lambda t: Transport(None, TWO_SITES), TypeError, "Prior"),
    (lambda t: Transport(SQUARE, TWO_SITES, comm=2), TypeError, "mpi4py"),
    (lambda t: Transport(SQUARE, [0, 0]), ValueError, r"shape \(n, 2\), not \(2,\)"),
    (lambda t: Transport(SQUARE, [[0, 0], [0, 0]]), ValueError, "0 and 1 coincide.*otreg.group_s"),
    (lambda t: Transport(SQUARE, [[0, np.nan]]), ValueError, "sites"),
    (lambda t: Transport(SQUARE, TWO_SITES, threads=-1), ValueError, "-1"),
    (lambda t: Transport(SQUARE, TWO_SITES, threads=2**40), ValueError, "fit"),
    (lambda t: Transport(SQUARE, TWO_SITES, threads=1.5), TypeError, "integer"),
    (lambda t: setattr(t, "weights", [1, 2, 3]), ValueError, r"shape \(2,\), not \(3,\)"),
    (lambda t: setattr(t, "weights", [1, np.inf]), ValueError, r"psi\[1\]"),
    (lambda t: setattr(t, "sites", [[0, 0]]), ValueError, r"shape \(2, 2\), not \(1, 2\)"),
    (lambda t: setattr(t, "weight", [1, 2]), AttributeError, "weight"),
    (lambda t: t.locate(np.ones((5, 3))), ValueError, r"shape \(5, 2\), not \(5, 3\)"),
    (lambda t: t.match([19, -1], normalize=True), ValueError, r"masses\[1\] is -1,"),
    (lambda t: Transport(otreg.Prior.box([0] * 3, [1] * 3), [[0] * 3]).plot(), ValueError, "3D"),
    (lambda t: t.match(tolerance=0), ValueError, "tolerance"),
    (lambda t: t.match(tolerance=0, progress=True), ValueError, "tolerance"),
])
def test_bad_input_is_named_and_changes_nothing(use, error, message):
    transport = Transport(SQUARE, TWO_SITES)
    with pytest.raises(error, match=message):
        use(transport)
    assert transport.masses.tolist() == [2, 2]
