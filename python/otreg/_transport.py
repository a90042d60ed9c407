"""The class Transport."""

import operator
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from . import _cells, _plot
from ._binding import calls
from ._binding.arrays import Floats, Indices, copy_csr, copy_indices, floats, number
from ._binding.handle import Handle, TransportLock
from ._binding.library import ffi, lib
from ._binding.ranks import Ranks
from ._prior import Prior
from ._progress import Display

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@calls.c_callback("otreg_match_monitor_fn")
def _watch_match(step: int, error: float, user: Any) -> int:
    display, callback = ffi.from_handle(user)
    display.show(step, error)
    if callback is not None:
        callback(step, error)
    return calls.DONE


def _c_path(path: "str | os.PathLike[str]") -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError("path holds a null character")
    return encoded


class Transport:
    """Divides a prior into Laguerre cells.

    Cell i is where ``|x - sites[i]|^2 - weights[i]`` is least. Results are computed when first
    asked for. Every array is a copy, and yours to keep.

    Parameters
    ----------
    prior : Prior
    sites : array_like, shape (n, dimension)
        Distinct points, inside the domain or not. The weights start at 0.
    threads : int
        0 for all that OpenMP offers. Any number gives the same bits.
    comm : mpi4py.MPI.Comm, optional
        Each of its ranks gives its own sites and the same prior. Calls are then collective, arrays
        hold a rank's own sites, and numbers are global. Several ranks need a build with PETSc.

    Examples
    --------
    >>> transport = Transport(Prior.box([0, 0], [1, 1]), [[0, 0.5], [1, 0.5]])
    >>> transport.weights = [0.5, 0]
    >>> transport.masses.tolist()
    [0.75, 0.25]
    """

    # So that a misspelt attribute is an error.
    __slots__ = "_prior", "_ranks", "_n_global", "_sites", "_lock", "_handle", "__weakref__"

    def __init__(self, prior: Prior, sites: ArrayLike, threads: int = 1, comm: Any = None) -> None:
        if not isinstance(prior, Prior):
            raise TypeError(f"prior must be a Prior, not {type(prior).__name__}")
        self._prior = prior
        self._ranks = Ranks(comm)
        with self._ranks.agreeing():
            self._sites = floats("sites", sites, ("n", prior.dimension)).copy()
        self._n_global = int(self._ranks.sum(len(self)))
        pointer = self._ranks.create_transport(prior._pointer, self._sites)
        self._lock = TransportLock(pointer)
        self._handle = Handle(pointer, self._lock)
        self.threads = threads

    def __len__(self) -> int:
        return len(self._sites)

    def __repr__(self) -> str:
        return (f"<otreg.Transport: {self._n_global} sites in {self._prior.dimension}D, "
                f"of mass {self._prior.mass:g}>")

    def __reduce__(self) -> tuple[Any, ...]:
        with self._lock():
            arguments = self._prior, self._sites, self.threads, self._ranks.comm
            return type(self), arguments, (self.weights, self.xi)

    def __setstate__(self, state: tuple[Floats, Floats]) -> None:
        """One of the two was set, and the other is rounded from it."""
        self.weights, xi = state
        if self._ranks.sum(not np.array_equal(self.xi, xi)):
            self.xi = xi

    @property
    def prior(self) -> Prior:
        """The prior."""
        return self._prior

    @property
    def sites(self) -> Floats:
        """The sites, one in each row. Setting them keeps the weights, and repairs the cells."""
        return self._sites.copy()

    @sites.setter
    def sites(self, sites: ArrayLike) -> None:
        moved = floats("sites", sites, self._sites.shape).copy()
        with self._lock():
            self._handle.call(lib.otreg_transport_set_sites, moved)
            self._sites = moved

    @property
    def threads(self) -> int:
        """The number of threads, also of its solvers. In a forked process it is 1."""
        with self._lock():
            return self._lock.threads

    @threads.setter
    def threads(self, n: int) -> None:
        with self._lock():
            self._lock.set_threads(operator.index(n))

    @property
    def weights(self) -> Floats:
        """The weights psi. Assign to the attribute: changing the copy changes nothing."""
        return self._handle.array(lib.otreg_transport_get_weights, len(self))

    @weights.setter
    def weights(self, psi: ArrayLike) -> None:
        self._handle.call(lib.otreg_transport_set_weights, self._per_site("weights", psi))

    @property
    def xi(self) -> Floats:
        """The weights in the form ``xi = (|sites|^2 - psi) / 2``."""
        return self._handle.array(lib.otreg_transport_get_xi, len(self))

    @xi.setter
    def xi(self, xi: ArrayLike) -> None:
        self._handle.call(lib.otreg_transport_set_xi, self._per_site("xi", xi))

    @property
    def masses(self) -> Floats:
        """The mass of each cell. They sum to the prior's."""
        return self._handle.array(lib.otreg_transport_get_masses, len(self))

    @property
    def cost(self) -> float:
        """W_2^2(prior, masses): the integral of ``|x - sites[i]|^2`` over all cells."""
        return self._handle.number(lib.otreg_transport_get_cost)

    @property
    def centroids(self) -> Floats:
        """The centre of mass of each cell; the site itself for a cell without mass."""
        return self._handle.array(lib.otreg_transport_get_centroids, *self._sites.shape)

    @property
    def theta(self) -> "sparse.csr_array":
        """Theta = d masses / d xi = -2 d masses / d weights: symmetric, with rows that sum to 0."""
        with self._lock():
            shape = len(self), self._n_global
            return copy_csr(shape, *self._handle.results(lib.otreg_transport_get_theta))

    def apply_theta(self, x: ArrayLike) -> Floats:
        """``theta @ x``, without a copy of the matrix."""
        product = np.empty(len(self))
        self._handle.call(lib.otreg_transport_apply_theta, self._per_site("x", x), product)
        return product

    def cost_gradients(self) -> tuple[Floats, Floats]:
        """The derivatives of W_2^2(prior, u) at u = masses: in the masses, and in the sites."""
        in_masses, in_sites = np.empty(len(self)), np.empty(self._sites.shape)
        self._handle.call(lib.otreg_transport_get_cost_gradients, in_masses, in_sites)
        return in_masses, in_sites

    def match(self, masses: ArrayLike | None = None, tolerance: float = 1e-6, *,
              normalize: bool = False, callback: Callable[[int, float], object] | None = None,
              verbose: bool = False, progress: bool = False) -> None:
        """Classical semi-discrete transport: sets the weights so that the cells have given masses.

        Parameters
        ----------
        masses : array_like, shape (n,), optional
            With the prior's total, unless `normalize` is true. By default they are equal.
        tolerance : float
            On the largest error of a mass, over the mean mass.
        normalize : bool
            Scales the masses to the prior's total.
        callback : callable, optional
            Called as ``callback(step, error)`` at the start and after each step.
        verbose, progress : bool
            Show the table of iterations, and a progress bar.

        Raises
        ------
        ConvergenceError
            If the tolerance is out of reach.
        """
        wanted = np.ones(len(self)) if masses is None else self._per_site("masses", masses).copy()
        if normalize or masses is None:
            total = self._ranks.sum(wanted.sum())
            if not 0 < total < np.inf:
                raise ValueError(f"masses that sum to {total} cannot be normalised")
            # A negative mass is left as it is, for the library to name.
            wanted = np.where(wanted < -1e-13 * total, wanted, wanted / total * self._prior.mass)
        tolerance = number("tolerance", tolerance)
        shown = verbose and self._ranks.is_first, progress and self._ranks.is_first
        with self._lock(), Display({"error": "9.2e"}, *shown, tolerance) as display:
            user = ffi.new_handle((display, callback))
            monitor = _watch_match if callback or verbose or progress else None
            self._handle.call(lib.otreg_transport_set_match_monitor, monitor, user)
            try:
                with self._ranks.agreeing():
                    self._handle.call(lib.otreg_transport_match, wanted, tolerance)
            finally:
                self._handle.call(lib.otreg_transport_set_match_monitor, None, None)

    def locate(self, points: ArrayLike) -> Indices:
        """The transport map: the site whose cell holds each point, exactly.

        The coordinates are along the last axis. A point between cells goes to the lowest of their
        sites, and one outside the convex hull of the domain to -1.

        >>> Transport(Prior.box([0, 0], [4, 1]), [[0, 0], [4, 0]]).locate([[3, 1], [5, 0]]).tolist()
        [1, -1]
        """
        array, dimension = np.asanyarray(points), self._prior.dimension
        given = floats("points", array, (*array.shape[:-1], dimension))
        sites = np.empty(given.shape[:-1], np.int32)
        self._handle.call(lib.otreg_transport_locate, sites.size, given, sites.reshape(-1))
        return sites

    def cell(self, site: int) -> tuple[Floats, Indices]:
        """A planar cell within the convex hull of the domain.

        Returns
        -------
        vertices : ndarray, shape (k, 2)
            Counterclockwise; none for an empty cell.
        neighbours : ndarray, shape (k,)
            The site across the edge from each vertex to the next; negative on the boundary.
        """
        return _cells.polygon(self._handle, self._index(site))

    def polyhedron(self, site: int) -> tuple[Floats, list[Indices], Indices]:
        """A cell in space within the convex hull of the domain.

        Returns
        -------
        vertices : ndarray, shape (k, 3)
            There are none for an empty cell.
        faces : list of ndarray
            The vertices of each, counterclockwise as seen from outside.
        neighbours : ndarray
            The site across each face; negative on the boundary.
        """
        return _cells.polyhedron(self._handle, self._index(site))

    def pieces(self, site: int) -> list[Any]:
        """A cell within the domain itself, as convex pieces that do not overlap.

        In the plane each is an array of vertices, and in space a pair ``(vertices, faces)``.
        """
        if self._prior.dimension == 2:
            return _cells.polygon_pieces(self._handle, self._index(site))
        return _cells.polyhedron_pieces(self._handle, self._index(site))

    def polygons(self) -> list[Any]:
        """Each planar cell within the domain, as a Shapely Polygon or MultiPolygon, or empty."""
        return [_cells.shapely_union(pieces) for pieces in self._planar_pieces()]

    def degenerate_point(self) -> Floats | None:
        """A point where more than three cells and sides of a convex polygon meet, or None.

        Where there is none, the masses are differentiable in the weights.
        """
        holds, point = np.empty(1, np.int32), np.empty(2)
        self._handle.call(lib.otreg_transport_check_differentiability, holds, point)
        return None if holds[0] else point

    def configuration(self) -> Indices:
        """The triples of cells and of sides of a convex polygon that meet in a point, sorted."""
        with self._lock():
            count, triples = self._handle.results(lib.otreg_transport_get_configuration)
            return copy_indices(triples, 3 * count).reshape(count, 3)

    def plot(self, ax: "Axes | None" = None, *, arrows: bool = False,
             values: ArrayLike | None = None, colorbar: bool = True, **style: Any) -> "Axes":
        """Draws planar cells with matplotlib, coloured by their masses, and returns the axes.

        Parameters
        ----------
        ax : Axes, optional
            By default the current ones.
        arrows : bool
            Draws an arrow from the centroid of each cell with mass to its site.
        values : array_like, shape (n,), optional
            What to colour by in place of the masses.
        colorbar : bool
        **style
            For the cells' PolyCollection, such as `cmap`, `norm` and `clim`.
        """
        with self._lock():
            masses, centroids = self.masses, self.centroids
            shown = masses if values is None else self._per_site("values", values)
            pieces = self._planar_pieces()
            outlines = [self.cell(site)[0] for site, parts in enumerate(pieces) if parts]
        label = "mass" if values is None else ""
        if values is None and "norm" not in style:
            # From 0, lest equal masses show their rounding errors.
            style.setdefault("clim", (0, masses.max(initial=0)))
        axes = _plot.plot_cells(ax, pieces, outlines, shown, label if colorbar else None, style)
        if arrows:
            _plot.plot_arrows(axes, centroids[masses > 0], self._sites[masses > 0])
        return axes

    def write_svg(self, path: "str | os.PathLike[str]") -> None:
        """Draws planar cells by mass, with an arrow from each centroid to its site."""
        self._handle.call(lib.otreg_transport_write_svg, _c_path(path))

    def write_vtk(self, path: "str | os.PathLike[str]") -> None:
        """Writes the cells for ParaView, in the legacy format (.vtk)."""
        self._handle.call(lib.otreg_transport_write_vtk, _c_path(path))

    def _planar_pieces(self) -> list[list[Floats]]:
        if self._prior.dimension != 2:
            raise ValueError("plots and polygons are planar, but the prior is in 3D: "
                             "use pieces, or write_vtk for ParaView")
        with self._lock():
            return [_cells.polygon_pieces(self._handle, site) for site in range(len(self))]

    def _per_site(self, name: str, values: ArrayLike) -> Floats:
        with self._ranks.agreeing():
            return floats(name, values, (len(self),))

    def _index(self, site: int) -> int:
        if not -len(self) <= operator.index(site) < len(self):
            raise IndexError(f"there is no site {site} among {len(self)}")
        return operator.index(site) % len(self)
