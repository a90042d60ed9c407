"""Hands a solver's options to the library."""

from typing import Any

import numpy as np
from scipy.optimize import Bounds

from .._binding.arrays import Floats, floats_or_constant, number
from .._binding.handle import Handle
from .._binding.library import lib
from .._binding.ranks import Ranks
from . import callbacks
from .hessian import Hessian, Product, as_product

_NUMBERS = {
    "alpha": lib.otreg_solver_set_alpha,
    "tol": lib.otreg_solver_set_tolerance,
    "gap_tol": lib.otreg_solver_set_gap_tolerance,
    "gap_rtol": lib.otreg_solver_set_relative_gap_tolerance,
    "maxiter": lib.otreg_solver_set_max_iterations,
    "step_size": lib.otreg_solver_set_step_size,
    "model_memory": lib.otreg_solver_set_model_memory,
}
_CHOICES = {
    "method": (lib.otreg_solver_set_method, {
        "auto": lib.OTREG_METHOD_AUTO,
        "newton": lib.OTREG_METHOD_NEWTON,
        "fixed-point": lib.OTREG_METHOD_FIXED_POINT,
    }),
    "curvature": (lib.otreg_solver_set_curvature, {
        "any": lib.OTREG_CURVATURE_ANY,
        "convex": lib.OTREG_CURVATURE_CONVEX,
        "quadratic": lib.OTREG_CURVATURE_QUADRATIC,
    }),
}


def _split(items: list[Any], n: int) -> list[Any]:
    """From a pair for each site, or from (lower, upper)."""
    if len(items) == n and all(np.shape(pair) == (2,) for pair in items):
        return [[-np.inf if low is None else low for low, _ in items],
                [np.inf if high is None else high for _, high in items]]
    if len(items) != 2:
        raise ValueError(f"bounds must be a Bounds, (lower, upper), or pairs of the shape ({n}, 2)")
    return items


def _lower_and_upper(bounds: Any, n: int) -> tuple[Floats, Floats]:
    if isinstance(bounds, Bounds):
        if np.any(bounds.keep_feasible):
            raise ValueError("keep_feasible cannot be had: fun is also called outside the bounds")
        lower, upper = np.squeeze(bounds.lb), np.squeeze(bounds.ub)
    else:
        lower, upper = _split(list(bounds) if np.iterable(bounds) else [], n)
    return (floats_or_constant("the lower bounds", -np.inf if lower is None else lower, n),
            floats_or_constant("the upper bounds", np.inf if upper is None else upper, n))


class Options:
    """Each option is recorded only once the library has taken it."""

    def __init__(self, handle: Handle, functions: callbacks.Functions, n: int,
                 ranks: Ranks) -> None:
        self.values: dict[str, Any] = {}
        self._handle = handle
        self._functions = functions
        self._n = n
        self._ranks = ranks

    def set(self, name: str, value: Any) -> None:
        setters = {"bounds": self._set_bounds, "hess": self._set_hess, "hessp": self._set_hessp,
                   "hess_approx": self._set_hess_approx, "newton_solve": self._set_newton_solve,
                   "penalty": self._set_penalty}
        if name in setters:
            setters[name](value)
        elif name in _NUMBERS:
            self._set_number(name, value)
        elif name in _CHOICES:
            self._choose(name, value)
        else:
            known = ", ".join(sorted([*setters, *_NUMBERS, *_CHOICES]))
            raise TypeError(f"there is no option {name!r}, only {known}")
        self.values[name] = value

    def declare_hessian(self, hess: Hessian | None, has_hessp: bool) -> None:
        """Tells the library of the one form that there is. As in SciPy, hess goes before hessp."""
        form, call = hess.form if hess else None, self._handle.call
        call(lib.otreg_solver_set_hessian_dense, callbacks.hess_dense if form == "dense" else None)
        call(lib.otreg_solver_set_hessian_diagonal,
             callbacks.hess_diagonal if form == "diagonal" else None)
        if hess and form == "sparse":
            call(lib.otreg_solver_set_hessian_sparse, *hess.pattern(), callbacks.hess_sparse)
        else:
            call(lib.otreg_solver_set_hessian_sparse, None, None, None)
        product = callbacks.hessp if has_hessp else None
        call(lib.otreg_solver_set_hessian_product,
             callbacks.hess_product if form == "product" else product)

    def _set_number(self, name: str, value: Any) -> None:
        given = number(name, value)
        is_count = name in ("maxiter", "model_memory")
        if is_count and not given.is_integer():
            raise ValueError(f"{name} must be a whole number, not {value}")
        self._handle.call(_NUMBERS[name], int(given) if is_count else given)

    def _choose(self, name: str, value: Any) -> None:
        setter, choices = _CHOICES[name]
        if value not in choices:
            raise ValueError(f"{name} must be one of {list(choices)}, not {value!r}")
        self._handle.call(setter, choices[value])

    def _set_bounds(self, bounds: Any) -> None:
        with self._ranks.agreeing():
            arrays = (None, None) if bounds is None else _lower_and_upper(bounds, self._n)
        self._handle.call(lib.otreg_solver_set_bounds, *arrays)

    def _set_hess(self, given: Any) -> None:
        functions = self._functions
        distributed = self._ranks.comm is not None
        with self._ranks.agreeing():
            hess = None if given is None else Hessian(given, self._n, functions.args, distributed)
        self.declare_hessian(hess, self.values.get("hessp") is not None)
        functions.hess = hess

    def _set_hessp(self, given: Any) -> None:
        functions = self._functions
        product = self._product("hessp", given)
        self.declare_hessian(functions.hess, product is not None)
        functions.products["hessp"] = product

    def _set_hess_approx(self, given: Any) -> None:
        product = self._product("hess_approx", given)
        # The library tells a new approximation by its address, and ours is always the same.
        self._handle.call(lib.otreg_solver_set_hessian_approximation, None)
        if given is not None:
            self._handle.call(lib.otreg_solver_set_hessian_approximation, callbacks.hess_approx)
        self._functions.products["hess_approx"] = product

    def _product(self, name: str, given: Any) -> Product | None:
        with self._ranks.agreeing():
            return None if given is None else as_product(name, given, self._n, self._functions.args)

    def _set_penalty(self, penalty: Any) -> None:
        if penalty is None:
            penalty = 0, 1, 1
        if not isinstance(penalty, (tuple, list)) or len(penalty) != 3:
            raise TypeError("penalty must be (coefficient, exponent, volumes)")
        with self._ranks.agreeing():
            volumes = floats_or_constant("the volumes", penalty[2], self._n)
        self._handle.call(lib.otreg_solver_set_penalty, number("the coefficient", penalty[0]),
                          number("the exponent", penalty[1]), volumes)

    def _set_newton_solve(self, solve: Any) -> None:
        if solve is not None and not callable(solve):
            raise TypeError(f"newton_solve must be callable, not {type(solve).__name__}")
        self._handle.call(lib.otreg_solver_set_newton_solve,
                          None if solve is None else callbacks.newton_solve)
        self._functions.newton_solve = solve
