"""The class Solver."""

import copy
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._binding import calls
from .._binding.arrays import Floats, number
from .._binding.handle import Handle
from .._binding.library import ffi, lib
from .._prior import Prior
from .._progress import Display
from .._transport import Transport
from . import callbacks
from .hessian import FormChanged
from .monitor import COLUMNS, Monitor
from .options import Options
from .result import Result


def _default_tolerance(prior: Prior) -> float:
    """The library's, for the progress bar."""
    lower, upper = prior.bounds
    return float(1e-6 * np.sum((upper - lower) ** 2) / 8)


class Solver:
    """Minimises J = g(u) + alpha/2 W_2^2(prior, u), and keeps what it learns of the Hessian of g.

    Parameters
    ----------
    fun : callable
        ``fun(u, *args)`` returns ``(g, gradient)``. A g that is not finite asks for a shorter step.
    transport : Transport
        Its weights are the start, and receive the result.
    alpha : float
        The price of transport.
    args : tuple
        Further arguments for `fun` and the Hessian.
    **options
        As for `set_options`; None keeps the default.

    Examples
    --------
    >>> transport = Transport(Prior.box([-1, -1], [1, 1]), [[-0.5, 0], [0.5, 0]])
    >>> wanted = np.array([3, 1])
    >>> solver = Solver(lambda u: ((u - wanted) @ (u - wanted) / 2, u - wanted), transport, alpha=1)
    >>> [solver.solve(alpha=alpha).x.round(4).tolist() for alpha in (4, 1)]
    [[2.5, 1.5], [2.8, 1.2]]
    """

    __slots__ = "_transport", "_functions", "_user", "_handle", "_options", "__weakref__"

    def __init__(self, fun: callbacks.Objective, transport: Transport, alpha: float, *,
                 args: tuple[Any, ...] = (), **options: Any) -> None:
        if not isinstance(transport, Transport):
            raise TypeError(f"transport must be a Transport, not {type(transport).__name__}")
        self._transport = transport
        self._functions = callbacks.Functions(fun, args if isinstance(args, tuple) else (args,))
        self._user = ffi.new_handle(self._functions)
        with transport._handle.lock():
            pointer = calls.create(lib.otreg_solver_create, lib.otreg_solver_destroy,
                                   transport._handle.pointer, number("alpha", alpha),
                                   callbacks.objective, self._user)
        self._handle = Handle(pointer, transport._handle.lock)
        self._handle.call(lib.otreg_solver_set_monitor, callbacks.monitor, self._user)
        self._options = Options(self._handle, self._functions, len(transport), transport._ranks)
        given = {name: value for name, value in options.items() if value is not None}
        self.set_options(alpha=alpha, **given)

    def __repr__(self) -> str:
        return (f"<otreg.Solver: {self._transport._n_global} sites, alpha {self.alpha:g}, "
                f"a model of {self._count(lib.OTREG_COUNT_DIRECTIONS)} directions>")

    def __reduce__(self) -> Any:
        raise TypeError("a Solver cannot be copied or pickled; its transport and its results can")

    @property
    def transport(self) -> Transport:
        """The transport, which holds the iterate."""
        return self._transport

    @property
    def alpha(self) -> float:
        """The price of transport. A change keeps the model."""
        return float(self._options.values["alpha"])

    @alpha.setter
    def alpha(self, alpha: float) -> None:
        self.set_options(alpha=alpha)

    def set_options(self, **options: Any) -> None:
        """Sets options, one after another.

        Parameters
        ----------
        hessp : callable
            ``hessp(u, v, *args)`` is the Hessian of g times v.
        hess : array, sparse array, LinearOperator or callable
            The Hessian of g, or ``hess(u, *args)`` that returns it. A vector is its diagonal.
        hess_approx : array, sparse array, LinearOperator or callable
            A cheap approximation of the Hessian, or its product as for `hessp`. It only steers.
        penalty : (coefficient, exponent, volumes)
            Adds ``coefficient * sum(volumes * f(u / volumes))`` to J, where f(s) is s^m / (m - 1)
            for the exponent m > 1, and s log s for m = 1.
        newton_solve : callable
            ``newton_solve(u, alpha, theta, rhs, *args)`` solves (I - H theta / alpha) x = rhs,
            or returns None if it cannot.
        bounds : Bounds, sequence of (min, max), or (lower, upper)
            Bounds on the masses, where None is no bound. Two pairs for two sites are (min, max).
        curvature : {'any', 'convex', 'quadratic'}
            What you know of g. The last two give the result a certified `gap`.
        tol : float
            The tolerance on ``max |r|``. By default it scales with the domain: 1e-6 on [-1, 1]^2.
        gap_tol, gap_rtol : float
            Also ends once J - J* is certified to be at most `gap_tol`, or ``gap_rtol * abs(J)``.
        maxiter : int
            The limit of steps in each solve; 10,000 by default.
        method : {'auto', 'newton', 'fixed-point'}
            The last two are the methods of Borchard and Wachsmuth.
        step_size : float
            A constant step for those two, in place of a line search.
        model_memory : int
            The most bytes for the model of the Hessian.
        alpha : float
            The price of transport.
        """
        with self._handle.lock():
            for name, value in options.items():
                self._options.set(name, value)

    def solve(self, alpha: float | None = None, *, callback: Callable[..., Any] | None = None,
              verbose: bool = False, progress: bool = False) -> Result:
        """Minimises J from the transport's weights, at a new `alpha` if one is given.

        The other parameters are those of `minimize`. After an exception, the next solve goes on
        from the last accepted iterate.
        """
        functions = self._functions
        tolerance = self._options.values.get("tol") or _default_tolerance(self._transport.prior)
        is_first = self._transport._ranks.is_first
        shown = verbose and is_first, progress and is_first
        with self._handle.lock(), Display(COLUMNS, *shown, tolerance) as display:
            if alpha is not None:
                self.alpha = alpha
            before, outer = functions.nfev, functions.monitor
            monitor = Monitor(self._transport, lambda: functions.nfev - before, display, callback)
            try:
                functions.monitor = monitor
                status, message = self._run(lib.otreg_solver_solve)
            finally:
                functions.monitor = outer
            result = self._result(status, message or "converged")
            result.update(nit=max(monitor.nit, result.nit), nfev=functions.nfev - before,
                          history=monitor.history())
            display.say(result.message)
            return result

    def step(self) -> bool:
        """Takes at most one step, for callers who own their loop. True once it has converged.

        Raises ConvergenceError if no step makes progress.
        """
        status, message = self._run(lib.otreg_solver_step)
        if status not in (lib.OTREG_OK, lib.OTREG_MAX_ITERATIONS):
            raise calls.ConvergenceError(message)
        return bool(status == lib.OTREG_OK)

    def evaluate(self) -> tuple[float, Floats, Floats]:
        """J, the residual r and dJ/dxi at the transport's weights, for one call of `fun`."""
        objective, residual, derivative = np.empty(1), *np.empty((2, len(self._transport)))
        self._handle.call(lib.otreg_solver_evaluate, objective, residual, derivative)
        return objective.item(), residual, derivative

    def gap(self) -> float:
        """A bound on J - J* after a solve, step or evaluation, if g is declared convex."""
        return self._handle.number(lib.otreg_solver_get_gap)

    def check_derivatives(self) -> tuple[float, float]:
        """The relative errors of the gradient and the Hessian, by finite differences.

        Right derivatives give errors below 1e-5, and wrong ones mostly above 1e-2. Where
        rounding hides a derivative, its error is infinite, and a RuntimeWarning says why.
        """
        gradient, hessian = np.empty((2, 1))
        status, message = self._run(lib.otreg_solver_check_derivatives, gradient, hessian)
        if status != lib.OTREG_OK:
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        return gradient.item(), hessian.item()

    def start_from(self, masses: ArrayLike) -> None:
        """Sets the weights from a close guess of the optimal masses, for one call of `fun`."""
        control = self._transport._per_site("masses", masses).copy()
        self._handle.call(lib.otreg_solver_start_from_control, control)

    def keep_model(self) -> None:
        """Says that g has changed and its Hessian has not, so the next solve keeps the model."""
        self._handle.call(lib.otreg_solver_keep_model)

    def forget_model(self) -> None:
        """Forgets what earlier solves have learnt."""
        self._handle.call(lib.otreg_solver_forget_model)

    def _run(self, function: Any, *arguments: Any) -> tuple[int, str]:
        """Runs what may ask for the Hessian: again, whenever that outgrows its declared form."""
        with self._handle.lock(), self._transport._ranks.agreeing():
            hess, n = self._functions.hess, len(self._transport)
            while True:
                try:
                    if hess and hess.form is None:
                        equal_masses = np.full(n, self._transport.prior.mass / n)
                        self._functions.evaluate(equal_masses.copy())
                        hess.at(equal_masses)
                    return calls.attempt(function, self._handle.pointer, *arguments)
                except FormChanged:
                    self._options.declare_hessian(hess, has_hessp=False)

    def _count(self, what: int) -> int:
        return int(self._handle.results(lib.otreg_solver_get_count, what)[0])

    def _result(self, status: int, message: str) -> Result:
        handle, transport, options = self._handle, self._transport, self._options.values
        in_library, in_callbacks = handle.results(lib.otreg_solver_get_times)
        result = Result(
            x=transport.masses, fun=handle.number(lib.otreg_solver_get_objective),
            success=status == lib.OTREG_OK, status=status, message=message, alpha=self.alpha,
            cost=transport.cost, residual=handle.number(lib.otreg_solver_get_residual_norm),
            nit=int(handle.number(lib.otreg_solver_get_iterations)),
            nhev=self._count(lib.OTREG_COUNT_HESSIAN),
            ndiagrams=self._count(lib.OTREG_COUNT_DIAGRAMS),
            library_time=in_library, callback_time=in_callbacks, transport=copy.copy(transport))
        if options.get("bounds") is not None:
            result["multipliers"] = handle.array(lib.otreg_solver_get_multipliers, len(transport))
        if options.get("curvature", "any") != "any":
            result["gap"] = self.gap()
        return result
