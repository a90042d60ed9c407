"""Reads the geometry of other packages, none of which it imports."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._binding.arrays import POINTS, Floats, floats

Location = Literal["node", "element"]

# The simplices of each kind of element, by meshio's numbers of its nodes.
_SIMPLICES = {
    "triangle": [[0, 1, 2]],
    "quad": [[0, 1, 2], [0, 2, 3]],
    "tetra": [[0, 1, 2, 3]],
    "hexahedron": [[0, 1, 2, 6], [0, 2, 3, 6], [0, 3, 7, 6], [0, 7, 4, 6], [0, 4, 5, 6],
                   [0, 5, 1, 6]],
}


def _enclosed_area(ring: Floats) -> float:
    x, y = (ring - ring[:1]).T
    return float(abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2)


def polygon_area(rings: list[Floats]) -> float:
    """Of the first ring, less the others."""
    return sum(_enclosed_area(ring) * (-1 if k else 1) for k, ring in enumerate(rings))


def geometry_polygons(geometry: Any) -> Iterator[list[Floats]]:
    """The rings of each polygon in GeoJSON (RFC 7946), without heights."""
    item = getattr(geometry, "__geo_interface__", geometry)
    if not isinstance(item, Mapping) or "type" not in item:
        raise TypeError(f"{type(geometry).__name__} is not GeoJSON, and has no __geo_interface__")
    kind = item["type"]
    if kind in ("Polygon", "MultiPolygon"):
        for polygon in [item["coordinates"]] if kind == "Polygon" else item["coordinates"]:
            yield [floats("a ring", ring, *POINTS)[:, :2] for ring in polygon]
    elif kind == "Feature":
        yield from geometry_polygons(item["geometry"])
    elif kind in ("FeatureCollection", "GeometryCollection"):
        for part in item["features" if kind == "FeatureCollection" else "geometries"]:
            yield from geometry_polygons(part)
    else:
        raise ValueError(f"the geometry must consist of polygons, but holds a {kind}")


def _dimension_of(kind: str) -> int:
    if kind.startswith(("vertex", "line")):
        return 1
    return 2 if kind.startswith(("triangle", "quad", "polygon")) else 3


def within_dimension(nodes: Floats, dimension: int) -> Floats:
    """Mesh generators give planar meshes a third coordinate."""
    if nodes.shape[1] > dimension and (nodes[:, 2] != nodes[:1, 2]).any():
        raise ValueError("the mesh has no volume elements, and does not lie in a plane of one z")
    return nodes[:, :dimension]


def _named_density(mesh: Any, name: str, blocks: list[int]) -> tuple[Any, Location]:
    if name in mesh.point_data:
        return np.ravel(mesh.point_data[name]), "node"
    if name in mesh.cell_data:
        return np.concatenate([np.ravel(mesh.cell_data[name][k]) for k in blocks]), "element"
    raise ValueError(f"the mesh has no data {name!r}, only {[*mesh.point_data, *mesh.cell_data]}")


def meshio_simplices(mesh: Any, density: str | ArrayLike) -> tuple[Floats, Any, Floats, Location]:
    """The arguments of Prior.mesh, for the elements of the highest dimension."""
    dimensions = [_dimension_of(block.type) for block in mesh.cells]
    dimension = max(dimensions, default=1)
    blocks = [k for k, own in enumerate(dimensions) if own == dimension]
    kinds = {mesh.cells[k].type for k in blocks}
    if not kinds or not kinds <= set(_SIMPLICES):
        raise ValueError(f"the mesh's elements must be of {list(_SIMPLICES)}, not {sorted(kinds)}")
    nodes = floats("the mesh's points", mesh.points, *POINTS)
    split = [np.asarray(mesh.cells[k].data)[:, _SIMPLICES[mesh.cells[k].type]] for k in blocks]
    n_simplices = np.concatenate([np.full(len(part), part.shape[1]) for part in split])

    per: Location | None = None
    if isinstance(density, str):
        density, per = _named_density(mesh, density, blocks)
    values = floats("density", density, (len(nodes),), (len(n_simplices),), ())
    if per is None:
        per = "node" if values.shape == (len(nodes),) else "element"
    if per == "element" and values.ndim:
        values = np.repeat(values, n_simplices)
    return nodes, np.concatenate([part.reshape(-1, dimension + 1) for part in split]), values, per
