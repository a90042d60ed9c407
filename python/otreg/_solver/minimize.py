"""One solve, in the manner of scipy.optimize.minimize."""

from collections.abc import Callable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from .._prior import Prior
from .._transport import Transport
from .callbacks import Objective
from .result import Result
from .solver import Solver


def _objective(fun: Callable[..., Any], jac: Any) -> Objective:
    if jac is True:
        return fun
    if not callable(jac):
        raise TypeError(f"the gradient is needed: jac must be True or callable, not {jac!r}")
    return lambda u, *args: (fun(u.copy(), *args), jac(u, *args))


def minimize(fun: Callable[..., Any], prior: Prior, sites: ArrayLike, alpha: float = 1e-3,
             hessp: Any = None, bounds: Any = None, callback: Callable[..., Any] | None = None, *,
             jac: Callable[..., Any] | bool = True, x0: ArrayLike | None = None,
             weights: ArrayLike | None = None, threads: int = 1, comm: Any = None,
             verbose: bool = False, progress: bool = False,
             options: Mapping[str, Any] | None = None, **more_options: Any) -> Result:
    """Minimises J = g(u) + alpha/2 W_2^2(prior, u) over the masses u at the sites.

    Parameters
    ----------
    fun : callable
        ``fun(u, *args)`` returns ``(g, gradient)``. A g that is not finite asks for a shorter step.
    prior : Prior
        Where the mass comes from. Every u has its total.
    sites : array_like, shape (n, dimension)
        Distinct points.
    alpha : float
        The price of transport.
    hessp : callable, optional
        ``hessp(u, v, *args)`` is the Hessian of g times v, at the u of the latest call of `fun`.
    bounds : Bounds, sequence of (min, max), or (lower, upper), optional
        Bounds on the masses.
    callback : callable, optional
        Called after each step, as ``callback(u)``, or with an OptimizeResult if its one parameter
        is named ``intermediate_result``. Raising StopIteration in it ends the solve.
    jac : callable or True
        With ``jac(u, *args)`` for the gradient, `fun` returns g alone.
    x0, weights : array_like, shape (n,), optional
        The start: a close guess of the masses, or weights. By default, the Voronoi cells.
    threads, comm
        As for `Transport`. With `comm`, `fun` gets a rank's own masses, and returns the global g.
    verbose, progress : bool
        Show the table of iterations, and a progress bar.
    options, **more_options
        `args`, and those of `Solver.set_options`, such as `hess`, `tol` and `maxiter`. SciPy's
        `disp` means `verbose`.

    Returns
    -------
    Result
        An OptimizeResult: ``x`` is the masses, ``fun`` is J, and ``success`` means converged.

    Examples
    --------
    >>> def misfit(u):
    ...     return (u - [3, 1]) @ (u - [3, 1]) / 2, u - [3, 1]
    >>> result = minimize(misfit, Prior.box([-1, -1], [1, 1]), [[-0.5, 0], [0.5, 0]], alpha=1)
    >>> result.success, result.x.round(4).tolist(), round(30 * result.fun, 6)
    (True, [2.8, 1.2], 31.0)
    """
    if x0 is not None and weights is not None:
        raise ValueError("x0 and weights both give the start: leave one out")
    transport = Transport(prior, sites, threads, comm)
    if weights is not None:
        transport.weights = transport._per_site("weights", weights)
    settings = dict(**(options or {}), **more_options)
    verbose = settings.pop("disp", verbose)
    solver = Solver(_objective(fun, jac), transport, alpha, hessp=hessp, bounds=bounds, **settings)
    if x0 is not None:
        solver.start_from(transport._per_site("x0", x0))
    result = solver.solve(callback=callback, verbose=verbose, progress=progress)
    result.update(nfev=solver._functions.nfev, transport=transport)
    return result
