import numpy as np
import pytest
from problems import SQUARE, STANDARD, STANDARD_OPTIMUM, TWO_SITES, misfit, two_site_optimum
from pytest import approx
from scipy import sparse
from scipy.optimize import Bounds, OptimizeResult
from scipy.sparse.linalg import aslinearoperator

from otreg import minimize

H = STANDARD.hessian


def newton_solve(u, alpha, theta, rhs):
    return np.linalg.solve(np.eye(len(u)) - (theta @ H).T / alpha, rhs)


def standard(**options):
    return minimize(STANDARD, SQUARE, STANDARD.sites, alpha=1e-3, **options)


def two_sites(fun=misfit, **options):
    return minimize(fun, SQUARE, TWO_SITES, **{"alpha": 1, **options})


@pytest.mark.parametrize("options", [
    {}, {"hessp": lambda u, v: H @ v}, {"hessp": aslinearoperator(H)}, {"hess": H},
    {"hess": lambda u: H}, {"hess": aslinearoperator(H)}, {"hess": lambda u: aslinearoperator(H)},
    {"hess": sparse.coo_matrix(H)}, {"newton_solve": newton_solve}, {"hess": H, "method": "newton"},
])
def test_the_standard_problem_with_each_form_of_the_hessian(options):
    calls = []
    result = minimize(lambda u: calls.append(u) or STANDARD(u), SQUARE, STANDARD.sites, **options)
    assert isinstance(result, OptimizeResult) and result.success, result.message
    assert result.fun == approx(STANDARD_OPTIMUM, rel=1e-9)
    assert result.cost == approx(1.192920110, rel=1e-5)
    assert (result.x == result.transport.masses).all() and result.residual <= 1e-6
    assert result.nfev == len(calls) and (result.nhev > 0) == bool(options)
    assert len(result.history["fun"]) == result.nit + 1


def test_a_dense_newton_step_is_numpys():
    """The wheel has an LU factorisation of its own. A small alpha makes it swap rows."""
    ours, numpys = (minimize(STANDARD, SQUARE, STANDARD.sites, 1e-5, method="newton", step_size=1,
                             maxiter=1, **form).transport.xi
                    for form in ({"hess": H}, {"newton_solve": newton_solve}))
    assert np.ptp(ours - numpys) < 1e-9 * np.ptp(numpys)


@pytest.mark.parametrize("hess", [[1, 1], sparse.eye(2), lambda u, _: np.ones(2)])
def test_a_diagonal_hessian_and_further_arguments(hess):
    result = two_sites(hess=hess, args=((1, 3),))
    assert result.x == approx(two_site_optimum(1)[::-1]) and result.nhev > 0


def test_a_sparse_hessian_whose_pattern_grows():
    """g penalises differences along a path, beyond a threshold; the other entries are left out."""
    n = 12
    sites = np.c_[np.linspace(-0.9, 0.9, n) ** 3, np.zeros(n)]
    differences = sparse.csr_matrix(np.diff(np.eye(n), axis=0))
    patterns = set()

    def fun(u):
        excess = np.maximum(abs(differences @ u) - 0.05, 0) * np.sign(differences @ u)
        return (u @ u + 9 * excess @ excess) / 2, u + 9 * differences.T @ excess

    def hess(u):
        active = differences[abs(differences @ u) > 0.05]
        patterns.add(active.nnz)
        return sparse.eye(n) + 9 * active.T @ active

    result = minimize(fun, SQUARE, sites, 1, hess=hess, tol=1e-10)
    assert result.success and len(patterns) > 1 and result.nit < 15
    assert np.ptp(fun(result.x)[1] + result.transport.weights / 2) < 1e-9
    assert len(result.history["fun"]) == result.nit + 1


@pytest.mark.parametrize("bounds", [
    Bounds(0, 2.5), Bounds([0, 0], [2.5, np.inf]), [(None, 2.5), (0, None)], (None, 2.5),
    (0, [2.5, 9]), np.array([[0, 2.5], [0, 9]]),
])
def test_bounds_in_each_form(bounds):
    result = two_sites(bounds=bounds)
    assert result.success and result.x == approx([2.5, 1.5], abs=1e-5)
    assert result.multipliers == approx([0.75, 0], abs=1e-4)  # -dJ/du_0 at s = 1/4.


@pytest.mark.parametrize("approximation", [1.1 * H, lambda u, v: 1.1 * H @ v])
def test_an_approximate_hessian_saves_calls(approximation):
    result = standard(hess_approx=approximation)
    assert result.fun == approx(STANDARD_OPTIMUM, rel=1e-9) and result.nfev < standard().nfev


@pytest.mark.parametrize("volumes", [2, [2, 2]])
def test_a_quadratic_penalty_completes_the_misfit(volumes):
    """With it, this g is the misfit: |u|^2 / 2 is the sum of 2 (u / 2)^2."""
    result = two_sites(lambda u: (5 - u @ [3, 1], [-3, -1]), penalty=(1, 2, volumes))
    assert result.x == approx(two_site_optimum(1)) and result.fun == approx(31 / 30)


def test_a_relative_gap_ends_a_solve_early():
    result = standard(curvature="quadratic", gap_rtol=1e-3)
    assert result.success and result.residual > 1e-6
    assert 0 <= result.fun - STANDARD_OPTIMUM <= result.gap <= 1e-3 * result.fun


def test_an_objective_that_is_not_finite_gets_a_shorter_step():
    refused = []

    def fun(u):
        return (refused.append(u) or np.inf, None) if u[0] > 2.81 else misfit(u)

    assert two_sites(fun, method="fixed-point").x == approx(two_site_optimum(1)) and refused


def test_a_start_at_the_optimum_needs_no_step():
    first = standard(tol=1e-10)
    assert standard(weights=first.transport.weights).nit == standard(x0=first.x).nit == 0


def test_an_unfinished_solve_is_no_success_and_has_a_gap():
    result = standard(options={"maxiter": 2}, curvature="convex")
    assert not result.success and result.nit == 2 and "limit" in result.message
    assert 0 < result.fun - STANDARD_OPTIMUM <= result.gap
    assert 0 <= standard(curvature="quadratic", gap_tol=1e-5).fun - STANDARD_OPTIMUM <= 1e-5


def test_a_call_as_for_scipy_works(capsys):
    result = two_sites(lambda u: misfit(u)[0], jac=lambda u: misfit(u)[1], tol=None, method=None,
                       bounds=zip([0, 0], [2.5, None]), options={"disp": True})
    assert result.x == approx([2.5, 1.5], abs=1e-5) and "converged" in capsys.readouterr().out


def test_callbacks_are_those_of_scipy():
    iterates = []
    result = standard(callback=iterates.append)
    assert len(iterates) == result.nit and (iterates[-1] == result.x).all()

    def stop(intermediate_result):
        if intermediate_result.nit == 3:
            assert intermediate_result.fun == result.history["fun"][3]
            raise StopIteration

    stopped = standard(callback=stop)
    assert not stopped.success and (stopped.x == iterates[2]).all()


def test_the_table_and_the_bar_show_only_on_request(capsys):
    standard()
    assert capsys.readouterr() == ("", "")
    result = standard(verbose=True, progress=True)
    out, err = capsys.readouterr()
    title, *rows, ending = out.splitlines()
    assert {len(row) for row in rows} == {len(title)} and len(rows) == result.nit + 1
    assert float(rows[-1].split()[2]) == approx(result.fun) and ending == result.message
    assert "100%" in err


@pytest.mark.parametrize("options, error, message", [
    ({"fun": None}, TypeError, "fun must be callable"),
    ({"fun": np.sum}, TypeError, r"must return \(g, gradient\)"),
    ({"fun": lambda u: (0, [1, 2, 3])}, ValueError, r"gradient.*\(2,\), not \(3,\)"),
    ({"fun": lambda u: (0, 1)}, ValueError, r"gradient.*\(2,\), not \(\)"),
    ({"fun": lambda u: (np.nan, None)}, ValueError, "objective gave a NaN"),
    ({"gap_tol": 1e-9}, ValueError, "in Python: curvature="),
    ({"x0": [1]}, ValueError, "x0 must have"),
    ({"jac": "2-point"}, TypeError, "the gradient is needed"),
    ({"bounds": 3}, ValueError, "bounds must be"),
    ({"alpha": -1}, ValueError, "alpha"),
    ({"hess": np.eye(3)}, ValueError, r"hess must have the shape \(2, 2\)"),
    ({"hess": sparse.eye(3)}, ValueError, r"hess must have the shape \(2, 2\)"),
    ({"hessp": lambda u, v: v[:1], "method": "newton"}, ValueError, "the result of hessp"),
    ({"bounds": (0, 1)}, ValueError, "upper"),
    ({"bounds": [1, 2, 3]}, ValueError, r"\(2, 2\)"),
    ({"penalty": 1}, TypeError, "coefficient, exponent, volumes"),
    ({"penalty": (1, 0.5, 1)}, ValueError, "exponent"),
    ({"penalty": (1, 2, [1, 0])}, ValueError, r"volumes\[1\]"),
    ({"method": "BFGS"}, ValueError, "'auto', 'newton'"),
    ({"maxiter": 1.5}, ValueError, "whole"),
    ({"callback": 1}, TypeError, "callback"),
    ({"tolerance": 1}, TypeError, "no option 'tolerance', only.* tol"),
    ({"x0": [1, 1], "weights": [0, 0]}, ValueError, "both"),
])
def test_bad_input_is_named(options, error, message):
    with pytest.raises(error, match=message):
        two_sites(**options)
