"""The heat and porous-medium equations as gradient flows, beside their exact solutions.

A step of the scheme of Jordan, Kinderlehrer and Otto (JKO) minimises E(u) + W_2^2(last, u) / 2 tau.
The energy E is the entropy for d rho/dt = Laplace rho, and the integral of rho^m / (m - 1) for
d rho/dt = Laplace rho^m. Both are penalties, so g is 0. The picture goes to gradient_flow.png.
"""
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

import otreg

HALF_WIDTH = 2.5
EQUATIONS = {"heat": (1, 0.03, 0.15), "porous medium": (2, 0.03, 0.6)}  # m, first and last time


def exact(m: int, time: float, points: Any) -> Any:
    """With the mass 1: the heat kernel, or Barenblatt's solution for m = 2."""
    r_squared = (points**2).sum(axis=1)
    if m == 1:
        return np.exp(-r_squared / (4 * time)) / (4 * np.pi * time)
    return np.maximum((8 * np.pi) ** -0.5 - r_squared / (16 * time**0.5), 0) / time**0.5


def grid(n: int) -> otreg.Transport:
    """Any sites would do. The masses of their Voronoi cells are the volumes."""
    sites = HALF_WIDTH * ((2 * np.indices((n, n)).reshape(2, -1).T + 1) / n - 1)
    return otreg.Transport(otreg.Prior.box([-HALF_WIDTH] * 2, [HALF_WIDTH] * 2), sites)


def flow(cells: otreg.Transport, m: int, first: float, last: float, n_steps: int) -> Any:
    """The density at the last time."""
    sites, volumes = cells.sites, cells.masses
    u = volumes * exact(m, first, sites)
    for _ in range(n_steps):
        step = otreg.minimize(lambda u: (0, 0 * u), otreg.Prior.from_cells(cells, u), sites,
                              alpha=n_steps / (last - first), penalty=(1, m, volumes))
        if not step.success:
            raise RuntimeError(step.message)
        u = step.x
    return u / volumes


def error(cells: otreg.Transport, m: int, time: float, density: Any) -> float:
    """In the norm of L^1."""
    return float(cells.masses @ abs(density - exact(m, time, cells.sites)))


def main(n: int = 47) -> None:
    cells = grid(n)
    x, on_axis = cells.sites[:, 0], abs(cells.sites[:, 1]) < HALF_WIDTH / n
    figure, panels = plt.subplots(1, 2, figsize=(10, 3.6), layout="constrained")
    for panel, (name, (m, first, last)) in zip(panels, EQUATIONS.items()):
        for n_steps in 1, 2, 4, 8:
            density = flow(cells, m, first, last, n_steps)
            label = f"τ = {(last - first) / n_steps:.3f}: {error(cells, m, last, density):.3f}"
            print(name, label)
            panel.plot(x[on_axis], density[on_axis], label=label)
        panel.plot(x[on_axis], exact(m, last, cells.sites[on_axis]), "k--", label="exact")
        panel.set(title=f"The {name} equation at t = {last}", xlabel="x", ylabel="density at y = 0")
        panel.legend(title="step: error in L¹", fontsize="small")
    figure.savefig("gradient_flow.png", dpi=90)


if __name__ == "__main__":
    main()
