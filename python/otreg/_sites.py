"""Makes distinct sites of points that nearly coincide."""

import numpy as np
from numpy.typing import ArrayLike

from ._binding import calls
from ._binding.arrays import POINTS, Floats, Indices, floats, number
from ._binding.library import lib


def group_sites(points: ArrayLike, distance: float = 0.0) -> tuple[Floats, Indices]:
    """Groups the points that a chain of steps of at most `distance` joins.

    Returns
    -------
    sites : ndarray, shape (n_groups, dimension)
        The first point of each group.
    group : ndarray, shape (n_points,)
        That of each point. ``np.bincount(group, masses)`` adds up their masses.

    Examples
    --------
    >>> sites, group = group_sites([[0.3, 0], [1, 0], [0.1 + 0.2, 0]], 1e-12)
    >>> sites.tolist(), group.tolist()
    ([[0.3, 0.0], [1.0, 0.0]], [0, 1, 0])
    """
    given = floats("points", points, *POINTS)
    n, dimension = given.shape
    n_groups, group, sites = np.empty(1, np.int32), np.empty(n, np.int32), np.empty_like(given)
    calls.call(lib.otreg_group_sites, dimension, n, given, number("distance", distance), n_groups,
               group, sites)
    return sites[:n_groups[0]].copy(), group
