"""Copies of the cells that a transport lends out."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._binding.arrays import Floats, Indices, copy_floats, copy_indices
from ._binding.handle import Handle
from ._binding.library import lib
from ._sites import group_sites

Polyhedron = tuple[Floats, list[Indices]]

# Two pieces round a common vertex differently: by at most this, relative to its coordinates.
_ROUNDING_OF_VERTICES = 256 * np.finfo(float).eps


def _runs(items: NDArray[Any], start: Sequence[int]) -> list[Any]:
    return [items[first:last] for first, last in zip(start, start[1:])]


def _offsets(start: Any, n: int) -> list[int]:
    return list(start[0:n + 1]) if n else [0]


def _points(pointer: Any, n: int, dimension: int) -> Floats:
    return copy_floats(pointer, n * dimension).reshape(n, dimension)


def _faces(n: int, face_start: Any, corners: Any) -> list[Indices]:
    start = _offsets(face_start, n)
    return _runs(copy_indices(corners, start[-1]), start)


def polygon(handle: Handle, site: int) -> tuple[Floats, Indices]:
    with handle.lock():
        n, vertices, neighbours = handle.results(lib.otreg_transport_get_cell, site)
        return _points(vertices, n, 2), copy_indices(neighbours, n)


def polygon_pieces(handle: Handle, site: int) -> list[Floats]:
    with handle.lock():
        n, piece_start, vertices = handle.results(lib.otreg_transport_get_cell_pieces, site)
        start = _offsets(piece_start, n)
        return _runs(_points(vertices, start[-1], 2), start)


def polyhedron(handle: Handle, site: int) -> tuple[Floats, list[Indices], Indices]:
    with handle.lock():
        n_vertices, vertices, n_faces, face_start, corners, neighbours = handle.results(
            lib.otreg_transport_get_polyhedron, site)
        return (_points(vertices, n_vertices, 3), _faces(n_faces, face_start, corners),
                copy_indices(neighbours, n_faces))


def _with_own_vertices(vertices: Floats, faces: list[Indices]) -> Polyhedron:
    used = np.unique(np.concatenate(faces))
    return vertices[used], [np.searchsorted(used, face).astype(np.int32) for face in faces]


def polyhedron_pieces(handle: Handle, site: int) -> list[Polyhedron]:
    with handle.lock():
        n_vertices, vertices, n_pieces, piece_start, face_start, corners = handle.results(
            lib.otreg_transport_get_polyhedron_pieces, site)
        start = _offsets(piece_start, n_pieces)
        points, faces = _points(vertices, n_vertices, 3), _faces(start[-1], face_start, corners)
    return [_with_own_vertices(points, faces[first:last]) for first, last in zip(start, start[1:])]


def shapely_union(pieces: list[Floats]) -> Any:
    """Merges the pieces' common vertices first, so that no seam is left between them."""
    try:
        from shapely import geometry, ops
    except ImportError as error:
        raise ImportError("polygons need Shapely: pip install 'otreg[shapely]'") from error
    if len(pieces) < 2:
        return geometry.Polygon(*pieces)
    vertices = np.concatenate(pieces)
    rounding = _ROUNDING_OF_VERTICES * abs(vertices).max()
    merged, group = group_sites(vertices, rounding)
    rings = _runs(merged[group], np.cumsum([0, *map(len, pieces)]).tolist())
    hulls = [geometry.LineString(ring).convex_hull for ring in rings]
    parts = [hull for hull in hulls if hull.area > 0]
    if not parts:
        return geometry.Polygon()
    # A vertex in the middle of a neighbour's edge leaves a seam, until that edge has it too.
    boundary = ops.unary_union(parts).boundary
    union = ops.unary_union([ops.snap(part, boundary, rounding).buffer(0) for part in parts])
    simple = union.simplify(rounding)
    return geometry.Polygon() if simple.is_empty else simple
