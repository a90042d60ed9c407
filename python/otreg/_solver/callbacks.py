"""What the library calls during a solve. The user's functions only ever see copies."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._binding.arrays import Floats, Shape, copy_csr, copy_floats, floats, view
from .._binding.calls import DONE, TRY_A_SHORTER_STEP, c_callback
from .._binding.library import ffi
from .hessian import Hessian, Product, multiply
from .monitor import Monitor

Objective = Callable[..., tuple[Any, Any]]


class Functions:
    """The user's side of a solver: what its callbacks get as `user`."""

    def __init__(self, fun: Objective, args: tuple[Any, ...]) -> None:
        if not callable(fun):
            raise TypeError(f"fun must be callable, not {type(fun).__name__}")
        self.fun = fun
        self.args = args
        self.hess: Hessian | None = None
        self.products: dict[str, Product | None] = {}
        self.newton_solve: Any = None
        self.monitor: Monitor | None = None
        self.nfev = 0

    def evaluate(self, u: Floats) -> tuple[float, Any]:
        self.nfev += 1
        if self.hess:
            self.hess.forget_value()
        pair = self.fun(u, *self.args)
        if not isinstance(pair, (tuple, list)) or len(pair) != 2:
            raise TypeError(f"fun must return (g, gradient), not {type(pair).__name__}")
        return floats("the g that fun returns", pair[0], (), (1,), (1, 1)).item(), pair[1]


def _write(name: str, value: ArrayLike, target: Any, shape: Shape) -> int:
    array = floats(name, value, shape)
    view(target, array.size)[:] = array.ravel()
    return DONE


@c_callback("otreg_objective_fn")
def objective(n: int, u: Any, g: Any, gradient: Any, user: Any) -> int:
    g[0], slopes = ffi.from_handle(user).evaluate(copy_floats(u, n))
    if not np.isfinite(g[0]):  # The library then takes a shorter step, whatever the gradient.
        slopes = np.zeros(n)
    return _write("the gradient that fun returns", slopes, gradient, (n,))


def _product_callback(name: str) -> Any:
    def product(n: int, u: Any, v: Any, result: Any, user: Any) -> int:
        value = ffi.from_handle(user).products[name](copy_floats(u, n), copy_floats(v, n))
        return _write(f"the result of {name}", value, result, (n,))

    return c_callback("otreg_hessian_product_fn")(product)


hessp = _product_callback("hessp")
hess_approx = _product_callback("hess_approx")


@c_callback("otreg_hessian_product_fn")
def hess_product(n: int, u: Any, v: Any, result: Any, user: Any) -> int:
    value = multiply(ffi.from_handle(user).hess.at(copy_floats(u, n)), copy_floats(v, n))
    return _write("the product with hess", value, result, (n,))


@c_callback("otreg_hessian_diagonal_fn")
def hess_diagonal(n: int, u: Any, diagonal: Any, user: Any) -> int:
    return _write("hess", ffi.from_handle(user).hess.diagonal(copy_floats(u, n)), diagonal, (n,))


@c_callback("otreg_hessian_matrix_fn")
def hess_dense(n: int, u: Any, values: Any, user: Any) -> int:
    return _write("hess", ffi.from_handle(user).hess.dense(copy_floats(u, n)), values, (n, n))


@c_callback("otreg_hessian_matrix_fn")
def hess_sparse(n: int, u: Any, values: Any, user: Any) -> int:
    entries = ffi.from_handle(user).hess.sparse_values(copy_floats(u, n))
    return _write("hess", entries, values, ("n_entries",))


@c_callback("otreg_newton_solve_fn")
def newton_solve(n: int, u: Any, alpha: float, row_start: Any, columns: Any, values: Any,
                 rhs: Any, step: Any, user: Any) -> int:
    functions = ffi.from_handle(user)
    theta = copy_csr((n, n), row_start, columns, values)
    solution = functions.newton_solve(
        copy_floats(u, n), alpha, theta, copy_floats(rhs, n), *functions.args)
    if solution is None:
        return TRY_A_SHORTER_STEP
    return _write("the result of newton_solve", solution, step, (n,))


@c_callback("otreg_monitor_fn")
def monitor(step: int, fun: float, residual: float, step_length: float, n_cells: int,
            user: Any) -> int:
    watching = ffi.from_handle(user).monitor
    return int(bool(watching and watching.stops_at(step, fun, residual, step_length, n_cells)))
