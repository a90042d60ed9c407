"""For mpiexec, and a build with PETSc. Each result is compared with that of one process."""
import sys
from pathlib import Path

import numpy as np
import pytest
from mpi4py import MPI
from pytest import approx
from scipy.optimize import Bounds

import otreg

sys.path.insert(0, str(Path(__file__).parents[3] / "examples" / "python"))
import poisson_hole  # noqa: E402

COMM = MPI.COMM_WORLD
LAST = COMM.rank == COMM.size - 1
N = 300
SQUARE, SITES = otreg.Prior.box([0, 0], [1, 1]), np.random.default_rng(0).random((N, 2))
EVEN = np.array_split(np.arange(N), COMM.size)[COMM.rank]
ALL_ON_THE_LAST = np.arange(N if LAST else 0)


def crowding(u, comm=COMM):
    return comm.allreduce(N * u @ u / 2), N * u


@pytest.mark.parametrize("own", [EVEN, ALL_ON_THE_LAST])
@pytest.mark.parametrize("dimension", [2, 3])
def test_a_match_gives_each_rank_its_part(dimension, own):
    box = otreg.Prior.box(np.zeros(dimension), np.ones(dimension))
    sites = np.random.default_rng(0).random((N, dimension))
    whole, part = otreg.Transport(box, sites), otreg.Transport(box, sites[own], comm=COMM)
    whole.match(1 + sites[:, 0], 1e-10, normalize=True)
    part.match(1 + sites[own, 0], 1e-10, normalize=True)
    assert part.cost == approx(whole.cost, rel=1e-9)
    assert part.centroids == approx(whole.centroids[own])
    assert part.theta.toarray() == approx(whole.theta.toarray()[own], abs=1e-6)


@pytest.mark.parametrize("options", [
    {}, {"hessp": lambda u, v: N * v}, {"hess": lambda u: np.full(len(u), N)},
    {"bounds": Bounds(0, 1.002 / N)}, {"penalty": (1, 1, 1 / N)},
])
def test_a_solve_gives_the_optimum_of_one_process(options):
    whole = otreg.minimize(lambda u: crowding(u, MPI.COMM_SELF), SQUARE, SITES, 1, **options)
    part = otreg.minimize(crowding, SQUARE, SITES[EVEN], 1, comm=COMM, **options)
    assert part.success and part.fun == approx(whole.fun, rel=1e-8)
    assert part.x == approx(whole.x[EVEN], rel=1e-3) and (part.transport.masses == part.x).all()


def test_bad_input_on_one_rank_is_refused_on_all():
    transport, wrong = otreg.Transport(SQUARE, SITES[EVEN], comm=COMM), np.ones(len(EVEN) + LAST)
    solver = otreg.Solver(crowding, transport, 1)
    for use in (lambda: otreg.Transport(SQUARE, SITES[EVEN, :2 - LAST], comm=COMM),
                lambda: setattr(transport, "weights", wrong), lambda: solver.start_from(wrong),
                lambda: solver.set_options(bounds=(0, wrong)),
                lambda: solver.set_options(hess=wrong),
                lambda: solver.set_options(penalty=(1, 2, wrong))):
        with pytest.raises(ValueError, match="shape"):
            use()
    with pytest.raises(ValueError, match="diagonal"):
        solver.set_options(hess=np.eye(len(EVEN)))
    assert solver.solve().success


def test_an_exception_on_one_rank_ends_the_solve_on_all():
    def fail(*_):
        if LAST:
            raise KeyError("mine")

    solver = otreg.Solver(crowding, otreg.Transport(SQUARE, SITES[EVEN], comm=COMM), 1)
    for run in solver.solve, solver.transport.match:
        with pytest.raises(KeyError if LAST else RuntimeError, match="mine|cancelled"):
            run(callback=fail)
    assert solver.solve().success


def test_the_poisson_example_gives_the_optimum_of_one_process():
    result, serial = poisson_hole.solve(0.06), poisson_hole.solve(0.06, comm=MPI.COMM_SELF)
    assert len(result.x) < len(serial.x) and result.success
    assert result.fun == approx(serial.fun, rel=1e-8)
