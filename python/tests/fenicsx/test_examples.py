"""Each example against an answer that uses none of the library's geometry."""
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import KDTree

from otreg.fenicsx import ControlSpace

sys.path.insert(0, str(Path(__file__).parents[3] / "examples" / "python"))
import poisson_hole  # noqa: E402
import sensors  # noqa: E402


def radial_optimum(alpha, n=400):
    """By radial symmetry each ring of the prior moves to some radius, where its state is Green's
    function of the radial Laplacian. The Frank-Wolfe method solves that, and certifies its error.
    """
    r = 0.3 + 0.7 * (np.arange(n) + 0.5) / n
    areas = 2 * np.pi * r * 0.7 / n
    desired = 0.15 * np.exp(-((r - 0.55) / 0.15) ** 2)
    radii = np.r_[0.3, r, 1]
    inner, outer = np.minimum.outer(r, radii), np.maximum.outer(r, radii)
    green = np.log(inner / 0.3) * np.log(outer) / (2 * np.pi * np.log(0.3))
    prices = alpha / 2 * np.subtract.outer(r, radii) ** 2
    error, cost = green[:, 1:-1] @ areas - desired, 0
    while True:
        best = np.argmin(prices + (areas * error) @ green, axis=1)
        error_change = green[:, best] @ areas - desired - error
        cost_change = areas @ prices[np.arange(n), best] - cost
        value, gap = areas @ error**2 / 2 + cost, -areas @ (error * error_change) - cost_change
        if gap < 1e-4 * value:
            return value
        step = min(gap / (areas @ error_change**2), 1)
        error, cost = error + step * error_change, cost + step * cost_change


def test_poisson_control_converges_to_the_radial_optimum():
    exact = radial_optimum(1e-2)
    coarse, fine = (poisson_hole.solve(size) for size in (0.06, 0.03))
    assert coarse.success and fine.success
    assert abs(fine.fun - exact) < abs(coarse.fun - exact) / 3  # Of second order.
    assert (4 * fine.fun - coarse.fun) / 3 == pytest.approx(exact, rel=3e-3)  # By Richardson.


@pytest.fixture(scope="module")
def identified():
    problem = sensors.set_up()
    return problem, sensors.sweep(problem)


def test_the_sensors_read_what_the_fourier_series_gives(identified):
    problem, _ = identified
    k = np.pi * np.arange(1, 41)
    damping = np.exp(-(k * sensors.WIDTH) ** 2 / 2)
    along = [np.sin(np.outer(sensors.SENSORS[:, d], k)) * np.sin(k * sensors.SOURCE[d]) * damping
             for d in (0, 1)]
    exact = 4 * np.einsum("si,sj,ij->s", *along, 1 / np.add.outer(k**2, k**2))
    space = problem.guess.function_space
    source = ControlSpace(space).masses(sensors.bump(space, sensors.SOURCE))
    assert sensors.responses(space) @ source == pytest.approx(exact, rel=1e-2)


def test_the_identified_source_closes_the_duality_gap(identified):
    """For any m, J >= -g*(m) + the integral of min_i (alpha/2 |x - a_i|^2 + (S'm)_i)."""
    problem, results = identified
    result, sites = sensors.by_discrepancy(results), problem.sites
    multipliers = (problem.response @ result.x - problem.readings) / sensors.NOISE**2
    prices = multipliers @ problem.response
    # The prior is linear on each triangle: the midpoint rule on 36 parts of each.
    grid = np.array([(i + s, j + s) for s in (1 / 3, 2 / 3) for i in range(6) for j in range(6)
                     if i + j + 2 * s < 6]) / 6
    barycentric = np.c_[grid, 1 - grid.sum(1)]
    space = problem.guess.function_space
    triangles, nodes = space.dofmap.list, space.tabulate_dof_coordinates()[:, :2]
    points = (barycentric @ nodes[triangles]).reshape(-1, 2)
    weights = (problem.guess.x.array[triangles] @ barycentric.T).ravel()
    lifted = np.c_[sites, np.sqrt(2 * (prices - prices.min()) / result.alpha)]
    distances = KDTree(lifted).query(np.c_[points, 0 * weights])[0]
    transport = result.alpha / 2 * np.average(distances**2, weights=weights) + prices.min()
    conjugate = multipliers @ problem.readings + sensors.NOISE**2 * multipliers @ multipliers / 2
    assert result.fun == pytest.approx(transport - conjugate, rel=1e-3)


def test_the_l_curve_finds_the_source(identified, tmp_path, monkeypatch):
    problem, results = identified
    assert all(result.success for result in results)
    assert (np.diff([r.misfit for r in results]) < 0).all()
    assert (np.diff([r.cost for r in results]) > 0).all()
    centre = sensors.by_discrepancy(results).x @ problem.sites
    assert np.linalg.norm(centre - sensors.SOURCE) < sensors.WIDTH / 4
    monkeypatch.chdir(tmp_path)
    sensors.draw(problem, results)
    assert (tmp_path / "sensors.png").stat().st_size > 10000
