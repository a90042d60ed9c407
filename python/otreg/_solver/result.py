# mypy: allow-subclassing-any
"""The class Result."""

from typing import Any

from scipy.optimize import OptimizeResult

from .._binding.arrays import Floats
from .._transport import Transport


class Result(OptimizeResult):
    """SciPy's OptimizeResult, with these entries.

    Attributes
    ----------
    x : ndarray
        The masses.
    fun, cost : float
        J, and W_2^2(prior, x).
    success : bool
        True if it has converged, and only then.
    status, message : int, str
        The library's status, and why the solve ended.
    transport : Transport
        The cells. Later solves leave it alone.
    alpha, residual : float
        The price of transport, and ``max |r|``.
    nit, nfev, nhev, ndiagrams : int
        The numbers of steps, of calls for g and for its Hessian, and of diagrams.
    library_time, callback_time : float
        In seconds.
    history : dict of ndarray
        `fun`, `residual`, `nfev`, `cells` and `step_length`, at the start and after each step.
    multipliers : ndarray
        With bounds only: above 0 at an upper bound, and below 0 at a lower.
    gap : float
        For a g declared convex only: a bound on J - J*.
    """

    transport: Transport
    alpha: float
    cost: float
    residual: float
    ndiagrams: int
    library_time: float
    callback_time: float
    history: dict[str, Any]
    multipliers: Floats
    gap: float

    def __init__(self, **entries: Any) -> None:
        self.update(entries)
