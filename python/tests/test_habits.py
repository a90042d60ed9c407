"""What any Python object is expected to do: lifetimes, exceptions, threads, signals and forks."""
import copy
import gc
import itertools
import multiprocessing
import pickle
import signal
import sys
import threading
import traceback
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from problems import (SQUARE, STANDARD, STANDARD_OPTIMUM, TWO_SITES, UNIT_SQUARE, misfit,
                      random_sites, two_site_optimum)
from pytest import approx

import otreg
from otreg import Prior, Solver, Transport

# No test is timed: this only ends one that hangs.
PATIENCE = 120


def test_arrays_are_the_callers_own():
    sites, seen = random_sites(20), []
    transport = Transport(UNIT_SQUARE, sites)
    theta = transport.theta
    arrays = [transport.sites, transport.weights, transport.masses, transport.centroids,
              theta.data, theta.indices, theta.indptr, *transport.cell(0), *transport.pieces(0)]
    before = copy.deepcopy(arrays)
    sites[:] = transport.masses[:] = transport.theta.data[:] = transport.sites[:] = 0
    assert (transport.sites == before[0]).all() and (transport.theta.data == before[4]).all()
    Solver(lambda u: seen.append((u, u.copy())) or (u @ u, 2 * u), transport, 1).solve()
    del transport
    gc.collect()
    assert all((now == then).all() for now, then in [*zip(arrays, before), *seen])


def test_an_objective_may_overwrite_its_argument():
    def careless(u):
        u -= [3, 1]
        return u @ u / 2, u

    assert otreg.minimize(careless, SQUARE, TWO_SITES, 1).x == approx(two_site_optimum(1))


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_handles_go_in_any_order(order):
    prior = Prior.box([-1, -1], [1, 1])
    transport = Transport(prior, TWO_SITES)
    held = {0: prior, 1: transport, 2: Solver(misfit, transport, 1)}
    references = [weakref.ref(handle) for handle in held.values()]
    del prior, transport
    for key in order:
        del held[key]
        assert 2 not in held or held[2].solve().success
        assert 1 not in held or held[1].masses.sum() == approx(4)
    assert not any(reference() for reference in references)


def test_a_cycle_through_the_objective_is_collected():
    class Model:
        def fun(self, u):
            return misfit(u)

    model = Model()
    model.solver = Solver(model.fun, Transport(SQUARE, TWO_SITES), 1)
    model.solver.solve()
    reference = weakref.ref(model)
    del model
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize("kind", [KeyError, KeyboardInterrupt, OverflowError])
@pytest.mark.parametrize("place", ["fun", "hessp", "callback"])
def test_an_exception_comes_out_unchanged_and_the_solve_goes_on(place, kind):
    error, calls = kind("mine"), itertools.count()

    def fail_once(at):
        if at == place and next(calls) == 2:
            raise error

    solver = Solver(lambda u: fail_once("fun") or STANDARD(u), Transport(SQUARE, STANDARD.sites),
                    1e-3, hessp=lambda u, v: fail_once("hessp") or STANDARD.hessian @ v)
    with pytest.raises(kind) as caught:
        solver.solve(callback=lambda u: fail_once("callback"))
    assert caught.value is error and traceback.extract_tb(caught.tb)[-1].name == "fail_once"
    assert solver.solve().fun == approx(STANDARD_OPTIMUM, rel=1e-9)


def test_other_threads_run_during_a_diagram():
    """With so long a switch interval, the other thread runs only if the GIL is released."""
    transport, ran = Transport(UNIT_SQUARE, random_sites(100000)), []
    go = threading.Lock()
    go.acquire()
    other = threading.Thread(target=lambda: go.acquire() and ran.append(True))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(PATIENCE)
    try:
        other.start()
        go.release()
        assert transport.cost > 0 and ran
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_threads_may_share_a_transport():
    transport = Transport(UNIT_SQUARE, random_sites(2000))

    def use(seed):
        transport.weights = np.random.default_rng(seed).random(2000) * 1e-3
        return transport.masses.sum(), abs(transport.theta.sum(axis=1)).max()

    with ThreadPoolExecutor(4) as pool:
        assert all(sums == approx((1, 0), abs=1e-8) for sums in pool.map(use, range(40)))


def test_a_signal_ends_a_match_that_nothing_watches():
    """The timer counts this process's own time."""
    transport = Transport(UNIT_SQUARE, random_sites(100000) ** 4)
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
            transport.match()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
    assert traceback.extract_tb(caught.tb)[-1].name == "_let_signals_in"
    assert np.ptp(transport.masses) > 1e-5 and transport.masses.sum() == approx(1)


def in_a_forked_child(function):
    child = multiprocessing.get_context("fork").Process(target=function, daemon=True)
    child.start()
    child.join(PATIENCE)
    child.kill()
    return child.exitcode == 0


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_works_after_its_parent_has_used_threads():
    sites = random_sites(20000)
    inherited = Transport(UNIT_SQUARE, sites, threads=2)
    masses = inherited.masses

    def child():
        inherited.weights = np.ones(len(sites))
        assert inherited.masses == approx(masses)
        assert (Transport(UNIT_SQUARE, sites, threads=2).masses == masses).all()
        assert otreg.minimize(STANDARD, SQUARE, STANDARD.sites, hess=STANDARD.hessian).success

    assert in_a_forked_child(child)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_is_refused_a_transport_that_was_in_use():
    transport, inside, finish = Transport(SQUARE, TWO_SITES), threading.Event(), threading.Event()

    def child():
        with pytest.raises(RuntimeError, match="another thread"):
            transport.masses

    with ThreadPoolExecutor(1) as pool:
        pool.submit(transport.match, callback=lambda *_: inside.set() or finish.wait(PATIENCE))
        try:
            assert inside.wait(PATIENCE) and in_a_forked_child(child)
        finally:
            finish.set()


@pytest.mark.parametrize("attribute", ["weights", "xi"])
def test_a_pickled_transport_has_the_same_cells(attribute):
    pixels = 1 + random_sites(5)
    transport = Transport(Prior.image(pixels, [0, 0], [1, 1]), random_sites(50))
    setattr(transport, attribute, getattr(transport, attribute) + random_sites(50)[:, 0] / 99)
    pixels[:] = 0
    assert (pickle.loads(pickle.dumps(transport)).masses == transport.masses).all()


def test_a_result_can_be_pickled():
    result = pickle.loads(pickle.dumps(otreg.minimize(misfit, SQUARE, TWO_SITES, 1)))
    assert result.transport.masses == approx(two_site_optimum(1))
