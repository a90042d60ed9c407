"""Identifies a source from 20 noisy sensors in FEniCSx, and draws the L-curve in sensors.png.

The state solves -Laplace y = u in the unit square, with y = 0 on its boundary. The sensors stand
round a disc that is known to hold the source. The prior is a first guess of it, in the wrong place.
Morozov's discrepancy principle chooses alpha.
"""
from dataclasses import dataclass
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import ufl
from dolfinx import fem, geometry, mesh
from mpi4py import MPI
from scipy.sparse.linalg import splu

import otreg
import otreg.fenicsx

ANGLES = np.linspace(0, 2 * np.pi, 20, endpoint=False)
SENSORS = 0.5 + 0.42 * np.c_[np.cos(ANGLES), np.sin(ANGLES)]
DISC_RADIUS = 0.34
SOURCE, GUESS, WIDTH = (0.6, 0.58), (0.4, 0.42), 0.06
NOISE = 1e-3
ALPHAS = np.logspace(6, 0, 19)


@dataclass
class Problem:
    guess: Any  # The prior's density.
    sites: Any
    response: Any  # Of each sensor, to a unit of mass at each site.
    readings: Any

    def misfit(self, u: Any) -> tuple[float, Any]:
        residual = (self.response @ u - self.readings) / NOISE
        return residual @ residual / 2, residual @ self.response / NOISE


def bump(space: Any, centre: tuple[float, float]) -> Any:
    """A Gaussian with the integral 1."""
    function = fem.Function(space)
    function.interpolate(lambda x: np.exp(-((x[:2].T - centre) ** 2).sum(1) / (2 * WIDTH**2)))
    function.x.array[:] /= fem.assemble_scalar(fem.form(function * ufl.dx))
    return function


def responses(space: Any) -> Any:
    """One adjoint solve for each sensor."""
    domain = space.mesh
    y, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    domain.topology.create_connectivity(1, 2)
    boundary = fem.locate_dofs_topological(space, 1, mesh.exterior_facet_indices(domain.topology))
    stiffness = fem.assemble_matrix(fem.form(ufl.dot(ufl.grad(y), ufl.grad(v)) * ufl.dx),
                                    bcs=[fem.dirichletbc(0.0, boundary, space)])

    points = np.pad(SENSORS, ((0, 0), (0, 1)))
    candidates = geometry.compute_collisions_points(geometry.bb_tree(domain, 2), points)
    cells = geometry.compute_colliding_cells(domain, candidates, points)
    coordinates = space.tabulate_dof_coordinates()[:, :2]
    loads = np.zeros((len(coordinates), len(SENSORS)))
    for k, sensor in enumerate(SENSORS):
        dofs = space.dofmap.cell_dofs(cells.links(k)[0])
        loads[dofs, k] = np.linalg.solve([*coordinates[dofs].T, [1, 1, 1]], [*sensor, 1])
    loads[boundary] = 0
    return splu(stiffness.to_scipy().tocsc()).solve(loads).T


def set_up(n: int = 48) -> Problem:
    space = fem.functionspace(mesh.create_unit_square(MPI.COMM_SELF, n, n), ("Lagrange", 1))
    control, response = otreg.fenicsx.ControlSpace(space), responses(space)
    in_disc = np.hypot(*(control.sites - 0.5).T) < DISC_RADIUS
    noise = NOISE * np.random.default_rng(1).normal(size=len(SENSORS))
    readings = response @ control.masses(bump(space, SOURCE)) + noise
    return Problem(bump(space, GUESS), control.sites[in_disc], response[:, in_disc], readings)


def sweep(problem: Problem) -> list[Any]:
    """One solver, so that each solve starts from the last, with the Hessian already learnt."""
    transport = otreg.Transport(otreg.fenicsx.prior(problem.guess), problem.sites)
    solver = otreg.Solver(problem.misfit, transport, ALPHAS[0], curvature="quadratic")
    results = [solver.solve(alpha) for alpha in ALPHAS]
    for result in results:
        result.misfit = np.sqrt(2 * problem.misfit(result.x)[0] / len(SENSORS))
        print(f"alpha {result.alpha:7.1e}  misfit {result.misfit:6.2f}  "
              f"W2 {result.cost ** 0.5:.4f}  {result.nfev:3} calls  {result.message}")
    return results


def by_discrepancy(results: list[Any]) -> Any:
    """The largest alpha at which the misfit is no more than the noise."""
    return next(result for result in results if result.misfit <= 1)


def draw(problem: Problem, results: list[Any]) -> None:
    chosen = by_discrepancy(results)
    figure, (curve, square) = plt.subplots(1, 2, figsize=(10, 4), layout="constrained")
    curve.loglog([r.misfit for r in results], [r.cost**0.5 for r in results], "o-")
    curve.plot(chosen.misfit, chosen.cost**0.5, "r*", ms=14, label=f"α = {chosen.alpha:.0f}")
    curve.set(xlabel="misfit / noise", ylabel="$W_2$ from the first guess")
    curve.legend()
    figure.colorbar(square.tripcolor(*problem.sites.T, chosen.x, shading="gouraud", cmap="Blues"),
                    label="mass of the source at each node")
    for points, style, label in ((SENSORS, "k.", "sensors"), ([GUESS], "kx", "first guess"),
                                 ([SOURCE], "r+", "true centre")):
        square.plot(*np.transpose(points), style, label=label)
    square.set(aspect="equal", xlim=(0, 1), ylim=(0, 1))
    square.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)
    figure.savefig("sensors.png", dpi=90)


if __name__ == "__main__":
    identification = set_up()
    draw(identification, sweep(identification))
