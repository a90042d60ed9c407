"""Holds the cost after a match against POT's network simplex, on ever finer samples of the prior.

The argument is the path of the shared library.
"""

import ctypes
import sys

import numpy as np
import ot
from numpy.typing import NDArray

Array = NDArray[np.float64]
SIDE = 8  # pixels along each side of the unit square


def matched_cost(library: ctypes.CDLL, pixels: Array, sites: Array, masses: Array) -> float:
    def call(name: str, *arguments: object) -> None:
        status = getattr(library, "otreg_" + name)(*arguments)
        if status != 0:
            sys.exit(f"otreg_{name} gave the status {status}")

    prior, transport, cost = ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_double()
    box = np.array([0.0, 0.0, 1.0, 1.0])
    call("prior_create_image", SIDE, SIDE, pixels.ctypes, box.ctypes, ctypes.byref(prior))
    call("transport_create", prior, len(sites), sites.ctypes, ctypes.byref(transport))
    call("transport_match", transport, masses.ctypes, ctypes.c_double(1e-10))
    call("transport_get_cost", transport, ctypes.byref(cost))
    library.otreg_transport_destroy(transport)
    library.otreg_prior_destroy(prior)
    return cost.value


def sampled_cost(pixels: Array, sites: Array, masses: Array, parts: int) -> float:
    """POT's cost, with each pixel cut into parts x parts squares whose mass sits at the centre."""
    count = SIDE * parts
    centres = (np.arange(count) + 0.5) / count
    points = np.stack(np.meshgrid(centres, centres), axis=-1).reshape(-1, 2)
    weights = np.kron(pixels, np.ones((parts, parts))).ravel() / count**2
    return float(ot.emd2(weights, masses, ot.dist(points, sites), numItermax=10**7))


def converges(library: ctypes.CDLL, name: str, pixels: Array, sites: Array, shares: Array) -> bool:
    pixels = pixels / pixels.mean()
    masses = shares / shares.sum()
    ours = matched_cost(library, pixels, sites, masses)
    gaps = []
    for parts in (1, 4, 16):
        # Spreading each sample over its square again is a plan for the prior, at this extra cost.
        spread = 1 / (6 * (SIDE * parts) ** 2)
        gaps.append(sampled_cost(pixels, sites, masses, parts) + spread - ours)
    print(f"{name}: ours {ours:.9f}, POT's above it by", ", ".join(f"{gap:.2e}" for gap in gaps))
    # The gap is of second order, so it falls about 16-fold each time.
    return 0 <= gaps[2] < gaps[1] / 8 < gaps[0] / 64 and gaps[2] < 1e-3 * ours


def main() -> None:
    library = ctypes.CDLL(sys.argv[1])
    random = np.random.default_rng(1)
    rough = random.uniform(0.1, 1, (SIDE, SIDE))
    islands = rough * (np.arange(SIDE) % 3 != 2) * (np.arange(SIDE)[:, None] != 4)
    cloud = random.uniform(0, 1, (30, 2))
    line = cloud[:, :1] * [1, 0.6]
    shares = random.uniform(0.1, 1, 30)
    results = [
        converges(library, "a cloud", rough, cloud, shares),
        converges(library, "islands", islands, cloud, shares),
        converges(library, "a far line", islands, line + 3, shares),
        converges(library, "targets of zero", rough, cloud, shares * (shares > 0.5)),
    ]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
