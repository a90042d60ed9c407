"""The class Prior."""

import copy
import itertools
import warnings
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._binding import calls
from ._binding.arrays import POINTS, Floats, copy_floats, floats, indices, number, view
from ._binding.library import ffi, lib
from ._formats import (Location, geometry_polygons, meshio_simplices, polygon_area,
                       within_dimension)

if TYPE_CHECKING:
    from ._transport import Transport

_MESH_CONSTRUCTORS = {
    (2, "node"): "otreg_prior_create_mesh",
    (2, "element"): "otreg_prior_create_triangles",
    (3, "node"): "otreg_prior_create_mesh_3d",
    (3, "element"): "otreg_prior_create_tetrahedra",
}


@calls.c_callback("otreg_density_fn")
def _evaluate_density(n: int, points: Any, values: Any, user: Any) -> int:
    density, dimension = ffi.from_handle(user)
    result = density(copy_floats(points, n * dimension).reshape(n, dimension))
    view(values, n)[:] = floats("the result of density", result, (n,), ())
    return calls.DONE


def _box(points: Floats) -> Floats:
    return np.array([points.min(axis=0, initial=np.inf), points.max(axis=0, initial=-np.inf)])


def _corners(lower: ArrayLike, upper: ArrayLike, *dimensions: int) -> Floats:
    least = floats("lower", lower, *((dimension,) for dimension in dimensions))
    return np.array([least, floats("upper", upper, least.shape)])


def _location(density: Floats, n_nodes: int, n_elements: int) -> Location:
    if density.ndim and n_nodes == n_elements and np.ptp(density) > 0:
        warnings.warn("there are as many nodes as elements, and the density is taken as nodal: "
                      "say per='node' or per='element'", stacklevel=3)
    return "node" if density.shape == (n_nodes,) else "element"


class Prior:
    """A domain with a density, which need not integrate to 1. It never changes.

    The class methods make one. The shapes of their arguments give the dimension, 2 or 3.
    """

    _pointer: Any
    _bounds: Floats
    _recipe: tuple[Any, ...]

    def __init__(self, *_: object) -> None:
        raise TypeError("a Prior is made by a class method, such as Prior.box or Prior.mesh")

    @classmethod
    def _create(cls, constructor: str, bounds: Floats, *arguments: Any) -> "Prior":
        """Calls the C function of that name. The arguments are kept, for pickling."""
        prior = cls.__new__(cls)
        kept = [np.array(a) if isinstance(a, np.ndarray) else a for a in arguments]
        handles = [a._pointer if isinstance(a, Prior) else a for a in kept]
        prior._pointer = calls.create(getattr(lib, constructor), lib.otreg_prior_destroy, *handles)
        prior._bounds = bounds
        prior._recipe = cls._create, (constructor, bounds, *kept)
        return prior

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe

    def __repr__(self) -> str:
        box = " x ".join(f"[{lower:g}, {upper:g}]" for lower, upper in self._bounds.T)
        return f"<otreg.Prior: mass {self.mass:g} within {box}>"

    @property
    def mass(self) -> float:
        """The integral of the density."""
        return float(calls.results(lib.otreg_prior_get_mass, self._pointer)[0])

    @property
    def dimension(self) -> int:
        """2 or 3."""
        return int(calls.results(lib.otreg_prior_get_dimension, self._pointer)[0])

    @property
    def bounds(self) -> Floats:
        """The lower and the upper corner of a box around the domain, as two rows."""
        return self._bounds.copy()

    def periodic(self, wrapped: ArrayLike = True) -> "Prior":
        """The same density, with its bounding box wrapped along each axis whose flag is true.

        Distances are then the shortest. One flag stands for all axes.

        >>> strip = Prior.box([0, 0], [1, 1]).periodic([True, False])
        >>> Transport(strip, [[0, 0.5], [0.25, 0.5]]).masses.tolist()
        [0.5, 0.5]
        """
        flags = np.broadcast_to(indices("wrapped", wrapped, (self.dimension,), ()), self.dimension)
        if not np.isin(flags, (0, 1)).all():
            raise ValueError(f"wrapped must hold a flag for each axis, not {flags}")
        return self._create("otreg_prior_create_periodic", self._bounds, self, flags)

    @classmethod
    def box(cls, lower: ArrayLike, upper: ArrayLike, density: float = 1.0) -> "Prior":
        """A constant density on the box between two corners.

        >>> Prior.box([0, 0], [2, 3])
        <otreg.Prior: mass 6 within [0, 2] x [0, 3]>
        """
        corners = _corners(lower, upper, 2, 3)
        if not (corners[0] < corners[1]).all():
            raise ValueError(f"lower must be below upper, but they are {corners[0]}, {corners[1]}")
        vertices = np.array(list(itertools.product(*corners.T)))
        return cls.polygon(vertices[[0, 2, 3, 1]] if len(vertices) == 4 else vertices, density)

    @classmethod
    def polygon(cls, vertices: ArrayLike, density: float = 1.0) -> "Prior":
        """A constant density on a polygon, convex or not; in space, on the vertices' convex hull.

        >>> Prior.polygon([[0, 0], [4, 0], [0, 1]], density=0.5).mass
        1.0
        """
        points = floats("vertices", vertices, *POINTS)
        planar = points.shape[1] == 2
        constructor = "otreg_prior_create_polygon" if planar else "otreg_prior_create_polyhedron"
        return cls._create(constructor, _box(points), len(points), points,
                           number("density", density))

    @classmethod
    def polyhedron(cls, points: ArrayLike, density: float = 1.0) -> "Prior":
        """A constant density on the convex hull of points in space."""
        return cls.polygon(floats("points", points, ("n", 3)), density)

    @classmethod
    def rings(cls, rings: Iterable[ArrayLike], density: float = 1.0) -> "Prior":
        """A constant density within rings, by the even-odd rule: holes and several parts.

        >>> Prior.rings([[[0, 0], [3, 0], [3, 3], [0, 3]], [[1, 1], [2, 1], [2, 2], [1, 2]]]).mass
        8.0
        """
        arrays = [floats(f"rings[{k}]", ring, ("n", 2)) for k, ring in enumerate(rings)]
        starts = indices("the rings' lengths", np.cumsum([0, *map(len, arrays)]), ("n",))
        vertices = np.concatenate([np.empty((0, 2)), *arrays])
        return cls._create("otreg_prior_create_rings", _box(vertices), len(arrays), starts,
                           vertices, number("density", density))

    @classmethod
    def mesh(cls, nodes: ArrayLike, elements: ArrayLike, density: ArrayLike = 1.0, *,
             per: Location | None = None) -> "Prior":
        """A density on triangles or tetrahedra.

        Parameters
        ----------
        nodes : array_like, shape (n_nodes, dimension)
            Triangles may also have a third coordinate that is constant.
        elements : array_like, shape (n_elements, dimension + 1)
            Indices of nodes, from 0.
        density : float or array_like
            One value per node, for a density that is linear on each element; or one per element.
        per : {'node', 'element'}, optional
            Which of these it is, for a mesh that has as many nodes as elements.

        Examples
        --------
        >>> Prior.mesh([[0, 0], [2, 0], [0, 1]], [[0, 1, 2]], [0, 0, 6]).mass
        2.0
        """
        if per not in (None, "node", "element"):
            raise ValueError(f"per must be 'node' or 'element', not {per!r}")
        points = floats("nodes", nodes, *POINTS)
        widths = range(3, points.shape[1] + 2)
        corners = indices("elements", elements, *(("n", width) for width in widths))
        points = np.ascontiguousarray(within_dimension(points, corners.shape[1] - 1))
        counts = {"node": len(points), "element": len(corners)}
        shapes = [(counts[place],) for place in ([per] if per else counts)]
        values = floats("density", density, *shapes, ())
        per = per or _location(values, len(points), len(corners))
        return cls._create(_MESH_CONSTRUCTORS[points.shape[1], per], _box(points), len(points),
                           points, len(corners), corners, np.broadcast_to(values, counts[per]))

    @classmethod
    def image(cls, pixels: ArrayLike, lower: ArrayLike, upper: ArrayLike, *,
              origin: Literal["lower", "upper"] = "lower") -> "Prior":
        """A density that is constant on each pixel or voxel of the box between two corners.

        The indices are ``pixels[y, x]`` or ``pixels[z, y, x]``. Row 0 lies at the least y; with
        ``origin="upper"`` at the greatest, as in picture files and in matplotlib's imshow.

        >>> top_row = Prior.image([[1, 1], [0, 0]], [0, 0], [1, 1], origin="upper")
        >>> Transport(top_row, [[0, 0]]).centroids.tolist()
        [[0.5, 0.75]]
        """
        if origin not in ("lower", "upper"):
            raise ValueError(f"origin must be 'lower' or 'upper', not {origin!r}")
        values = floats("pixels", pixels, ("n_y", "n_x"), ("n_z", "n_y", "n_x"))
        if values.ndim == 3 and np.shape(lower) == (2,):
            raise ValueError(f"pixels has the shape {values.shape}, but a planar box needs "
                             "(n_y, n_x): make one density of the colours")
        corners = _corners(lower, upper, values.ndim)
        if origin == "upper":
            values = np.ascontiguousarray(np.flip(values, axis=-2))
        planar = values.ndim == 2
        constructor = "otreg_prior_create_image" if planar else "otreg_prior_create_voxels"
        return cls._create(constructor, corners, *values.shape[::-1], values, corners)

    @classmethod
    def function(cls, domain: "Prior", density: Callable[[Floats], ArrayLike],
                 spacing: float = 0.0) -> "Prior":
        """A density given by ``density(points)``, with a point in each row, on another's domain.

        It is interpolated once, on elements no wider than about `spacing`; 0 is the default width.

        >>> round(Prior.function(Prior.box([0, 0], [1, 1]), lambda p: 3 * p[:, 0] ** 2).mass, 4)
        1.0
        """
        if not isinstance(domain, Prior):
            raise TypeError(f"domain must be a Prior, not {type(domain).__name__}")
        user = ffi.new_handle((density, domain.dimension))
        prior = cls._create("otreg_prior_create_function", domain._bounds, domain,
                            _evaluate_density, user, number("spacing", spacing))
        prior._recipe = cls.function, (domain, density, spacing)
        return prior

    @classmethod
    def from_geometry(cls, geometry: Any, density: float = 1.0) -> "Prior":
        """A constant density on the polygons of a GeoJSON mapping, or of whatever has a
        ``__geo_interface__``, as Shapely's and GeoPandas's objects do. They must not overlap.

        >>> Prior.from_geometry({"type": "Polygon", "coordinates": [[(0, 0), (2, 0), (0, 3)]]}).mass
        3.0
        """
        polygons = [rings for rings in geometry_polygons(geometry) if rings]
        if not polygons:
            raise ValueError("the geometry is empty")
        prior = cls.rings(itertools.chain(*polygons), density)
        # The even-odd rule would make a hole of a polygon that lies within another.
        area = sum(map(polygon_area, polygons))
        if len(polygons) > 1 and prior.mass < (1 - 1e-6) * number("density", density) * area:
            raise ValueError("the geometry's polygons overlap: unite them first")
        return prior

    @classmethod
    def from_cells(cls, transport: "Transport", masses: ArrayLike) -> "Prior":
        """A density that is constant on each present cell of a transport, and gives it that mass.

        With Voronoi cells, it turns a control into the prior of the next step in time. It is not
        periodic until it is wrapped again.

        >>> halves = Transport(Prior.box([0, 0], [2, 1]), [[0, 0], [2, 0]])
        >>> Transport(Prior.from_cells(halves, [3, 1]), halves.sites).masses.tolist()
        [3.0, 1.0]
        """
        from ._transport import Transport  # Which imports this module.

        if not isinstance(transport, Transport):
            raise TypeError(f"transport must be a Transport, not {type(transport).__name__}")
        values = transport._per_site("masses", masses).copy()
        with transport._lock():
            prior = cls._create("otreg_prior_create_from_cells", transport.prior._bounds,
                                transport._handle.pointer, values)
            prior._recipe = cls.from_cells, (copy.copy(transport), values)
        return prior

    @classmethod
    def from_meshio(cls, mesh: Any, density: str | ArrayLike = 1.0) -> "Prior":
        """A density on a meshio mesh: tetrahedra and hexahedra, or triangles and quadrilaterals.

        `density` names point data or cell data, or is a number, or one value per point or element.
        """
        nodes, elements, values, per = meshio_simplices(mesh, density)
        return cls.mesh(nodes, elements, values, per=per)
