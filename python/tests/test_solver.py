import numpy as np
import pytest
from problems import SQUARE, STANDARD, STANDARD_OPTIMUM, TWO_SITES, misfit, two_site_optimum
from pytest import approx

from otreg import Solver, Transport


def standard(fun=STANDARD, alpha=1e-3, **options):
    return Solver(fun, Transport(SQUARE, STANDARD.sites), alpha, **options)


def test_a_sweep_keeps_the_model_and_leaves_its_results_alone():
    solver, forgetful = standard(), standard()
    first = solver.solve()
    forgetful.solve()
    forgetful.forget_model()
    assert repr(forgetful) == "<otreg.Solver: 145 sites, alpha 0.001, a model of 0 directions>"
    assert solver.solve(alpha=5e-4).nfev < forgetful.solve(alpha=5e-4).nfev
    assert solver.alpha == 5e-4 and (first.transport.masses == first.x).all()


def test_the_model_is_kept_for_new_data_on_request():
    def calls_after_a_change(keep):
        tilt = np.zeros(145)
        solver = standard(lambda u: (STANDARD(u)[0] + tilt @ u, STANDARD(u)[1] + tilt))
        solver.solve()
        tilt += 1e-4 * STANDARD.sites[:, 0]
        if keep:
            solver.keep_model()
        return solver.solve().nfev

    assert calls_after_a_change(True) < calls_after_a_change(False)


def test_a_loop_of_steps_converges():
    solver = standard(curvature="convex")
    assert not solver.step() and any(solver.step() for _ in range(200))
    assert solver.evaluate()[0] == approx(STANDARD_OPTIMUM, rel=1e-9)
    assert 0 <= solver.gap() < 1e-10


def test_evaluate_gives_the_residual_and_the_derivative():
    objective, residual, derivative = Solver(misfit, Transport(SQUARE, TWO_SITES), 2).evaluate()
    assert objective == approx(1 + 5 / 3)
    assert residual == approx([-0.5, 0.5]) and derivative == approx([4, -4])


def test_wrong_derivatives_are_found():
    assert max(standard(hess=STANDARD.hessian).check_derivatives()) < 1e-5
    assert standard(hess=lambda u: 2 * STANDARD.hessian).check_derivatives()[1] > 1e-2
    assert standard(lambda u: (u @ u, u)).check_derivatives()[0] > 1e-2
    with pytest.warns(RuntimeWarning, match="rounding"):
        assert standard(lambda u: (1e17 + u @ u, u)).check_derivatives()[0] == np.inf


def test_a_callback_may_read_but_not_change():
    def meddle(u):
        assert (transport.masses == u).all()
        for change in (solver.solve, transport.match, lambda: setattr(transport, "weights", u),
                       lambda: solver.set_options(alpha=5), lambda: solver.set_options(hess=u)):
            with pytest.raises(ValueError):
                change()

    transport = Transport(SQUARE, TWO_SITES)
    solver = Solver(misfit, transport, 1)
    result = solver.solve(callback=meddle)
    assert result.nit > 0 and result.x == approx(two_site_optimum(1)) and solver.alpha == 1


def test_options_can_be_taken_away():
    solver = Solver(misfit, Transport(SQUARE, TWO_SITES), 1, hess=[1, 1], bounds=(0, 2.5),
                    penalty=(1, 1, 1), hess_approx=[1, 1])
    solver.solve()
    solver.set_options(hess=None, bounds=None, penalty=None, hess_approx=None)
    result = solver.solve()
    assert result.x == approx(two_site_optimum(1)) and result.nhev == 0
