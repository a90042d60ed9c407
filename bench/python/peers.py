"""Times otreg beside its own C interface, pysdot, POT and SciPy, for random sites."""

import argparse
import ctypes
import os
import statistics
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import ot
import pysdot
from pysdot.domain_types import ConvexPolyhedraAssembly
from scipy.spatial import KDTree

import otreg

SQUARE = otreg.Prior.box([0, 0], [1, 1])
RANDOM = np.random.default_rng(0)

# Takes weights, and computes the masses and their derivatives. Returns the masses.
Diagram = Callable[[Any], Any]


def timed(function: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    result = function(*arguments)
    return time.perf_counter() - start, result


def our_diagram(sites: Any) -> Diagram:
    transport = otreg.Transport(SQUARE, sites)

    def diagram(weights: Any) -> Any:
        transport.weights = weights
        return (transport.masses, transport.theta)[0]

    return diagram


class DiagramFromC:
    library: Any

    def __init__(self, sites: Any) -> None:
        self.library.create.restype = ctypes.c_void_p
        self.handle = ctypes.c_void_p(self.library.create(len(sites), sites.ctypes))
        self.masses = np.empty(len(sites))

    def __call__(self, weights: Any) -> Any:
        if self.library.diagram(self.handle, weights.ctypes, self.masses.ctypes):
            raise RuntimeError("the diagram has failed")
        return self.masses

    def __del__(self) -> None:
        self.library.otreg_transport_destroy(self.handle)


def pysdot_square() -> Any:
    domain = ConvexPolyhedraAssembly()
    domain.add_box([0, 0], [1, 1])
    return domain


def pysdot_diagram(sites: Any) -> Diagram:
    cells = pysdot.PowerDiagram(sites, np.zeros(len(sites)), pysdot_square())

    def diagram(weights: Any) -> Any:
        cells.set_weights(weights)
        return cells.der_integrals_wrt_weights().v_values

    return diagram


def compare_diagrams(n: int, repeats: int) -> None:
    sites = RANDOM.random((n, 2))
    # As in an iteration: each is a quarter as far from the first as the one before.
    weights = [np.zeros(n), *(RANDOM.random(n) / n / 4**k for k in range(4))]
    makers: dict[str, Callable[[Any], Diagram]] = {
        "otreg from C": DiagramFromC, "otreg": our_diagram, "pysdot": pysdot_diagram}
    first: dict[str, list[float]] = {name: [] for name in makers}
    later: dict[str, list[float]] = {name: [] for name in makers}
    for repeat in range(repeats):
        masses = []
        # The order alternates, since each finds the heap as the one before has left it.
        for name in list(makers)[::(-1) ** repeat]:
            creation, diagram = timed(makers[name], sites)
            seconds, results = zip(*(timed(diagram, psi) for psi in weights))
            first[name].append(creation + seconds[0])
            later[name].append(statistics.mean(seconds[1:]))
            masses.append(results[-1])
            del diagram
        if np.ptp(masses, axis=0).max() > 1e-6 / n:
            raise RuntimeError("the masses disagree")
    print(f"\nMasses and Theta of {n} sites   first: ms   ratio   later: ms   ratio")
    for name in makers:
        print(f"{name:30}" + "".join(
            f"{1e3 * statistics.median(times[name]):12.1f}"
            f"{statistics.median(np.divide(times[name], times['otreg from C'])):8.2f}"
            for times in (first, later)))


def our_match(sites: Any) -> Any:
    transport = otreg.Transport(SQUARE, sites)
    transport.match()
    return transport.weights


def pysdot_match(sites: Any) -> Any:
    n = len(sites)
    transport = pysdot.OptimalTransport(sites, np.zeros(n), pysdot_square(), np.full(n, 1 / n),
                                        obj_max_dw=0, obj_max_dm=1e-6 / n, linear_solver="Scipy")
    transport.adjust_weights()
    return transport.get_weights()


def pot_simplex(sites: Any) -> Any:
    """The network simplex method, from a grid of about 16 points a site."""
    side = int(4 * len(sites) ** 0.5)
    points = (np.indices((side, side)).reshape(2, -1).T + 0.5) / side
    return ot.emd([], [], ot.dist(points, sites), numItermax=10**9, log=True)[1]["v"]


def compare_matches(n: int, peers: dict[str, Callable[[Any], Any]]) -> None:
    """Each gives weights. Their error is the largest of a cell's mass, over the mean mass."""
    sites = RANDOM.random((n, 2))
    judge = otreg.Transport(SQUARE, sites)
    print(f"\n{f'Equal masses at {n} sites':30}          ms   ratio       error")
    runs = {name: timed(match, sites) for name, match in {"otreg": our_match, **peers}.items()}
    for name, (seconds, judge.weights) in runs.items():
        print(f"{name:30}{1e3 * seconds:12.1f}{seconds / runs['otreg'][0]:8.1f}"
              f"{abs(n * judge.masses - 1).max():12.1e}")


def compare_locating(n: int, dimension: int, repeats: int) -> None:
    """Ten random points a site. The tree finds the nearest site; our cells have weights too."""
    sites, points = RANDOM.random((n, dimension)), RANDOM.random((10 * n, dimension))
    transport = otreg.Transport(otreg.Prior.box(np.zeros(dimension), np.ones(dimension)), sites)
    tree = KDTree(sites)
    if (transport.locate(points[:n]) != tree.query(points[:n])[1]).any():
        raise RuntimeError("the nearest sites disagree")
    transport.weights = RANDOM.random(n) * n ** (-2 / dimension)
    transport.locate(points[:1])
    ours, theirs = np.median([[timed(find, points)[0] for find in (transport.locate, tree.query)]
                              for _ in range(repeats)], axis=0)
    print(f"\n{f'{10 * n} points located in {dimension}D':30}          ms   ratio")
    for name, seconds in ("otreg", ours), ("SciPy's k-d tree", theirs):
        print(f"{name:30}{1e3 * seconds:12.1f}{seconds / ours:8.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("from_c", help="the library built from from_c.c")
    parser.add_argument("--sites", type=int, default=100000)
    parser.add_argument("--repeats", type=int, default=4)
    parser.add_argument("--only", choices=["diagrams", "matches", "locate"])
    options = parser.parse_args()
    DiagramFromC.library = ctypes.CDLL(options.from_c)
    # pysdot would take every core.
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])

    if options.only in (None, "diagrams"):
        compare_diagrams(options.sites, options.repeats)
    if options.only in (None, "matches"):
        compare_matches(options.sites // 200, {"pysdot": pysdot_match, "POT": pot_simplex})
        compare_matches(options.sites // 5, {"pysdot": pysdot_match})
    if options.only in (None, "locate"):
        for dimension in 2, 3:
            compare_locating(options.sites, dimension, options.repeats)


if __name__ == "__main__":
    main()
