"""The Hessian of g as SciPy's users give it, in the forms that the library knows."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

from .._binding.arrays import Floats, Indices, check_shape, floats

Product = Callable[[Floats, Floats], Any]


class FormChanged(Exception):
    """The Hessian no longer fits the form that the library was told of, which has been widened."""


def is_function(hessian: Any) -> bool:
    return callable(hessian) and not isinstance(hessian, LinearOperator)


def _is_sparse(matrix: Any) -> bool:
    return bool(sparse.issparse(matrix))


def checked(name: str, matrix: Any, n: int) -> Any:
    """A LinearOperator, a canonical CSR array, a dense array, or a diagonal as a vector."""
    if not isinstance(matrix, LinearOperator) and not _is_sparse(matrix):
        return floats(name, matrix, (n, n), (n,))
    check_shape(name, matrix.shape, (n, n))
    if isinstance(matrix, LinearOperator):
        return matrix
    canonical = sparse.csr_array(matrix, copy=True)
    canonical.data = floats(name, canonical.data, ("n_entries",))
    canonical.sum_duplicates()
    return canonical


def multiply(matrix: Any, v: Floats) -> Any:
    return matrix * v if len(matrix.shape) == 1 else matrix @ v


def as_product(name: str, given: Any, n: int, args: tuple[Any, ...]) -> Product:
    """From a function (u, v, *args), or from a constant matrix or operator."""
    if is_function(given):
        return lambda u, v: given(u, v, *args)
    matrix = checked(name, given, n)
    return lambda _, v: multiply(matrix, v)


def _as_matrix(matrix: Any) -> Any:
    return sparse.diags(matrix) if len(matrix.shape) == 1 else matrix


class Hessian:
    """The argument `hess`. Its form only ever widens: diagonal, sparse, dense, product.

    Across ranks it is a diagonal, since a rank cannot change the form alone.
    """

    def __init__(self, given: Any, n: int, args: tuple[Any, ...], distributed: bool) -> None:
        self.form: str | None = "diagonal" if distributed else None
        self._distributed = distributed
        self._n = n
        self._function, self._args = given if is_function(given) else None, args
        self._value = None if self._function else checked("hess", given, n)
        # The sparse pattern, as row * n + column in ascending order.
        self._keys: NDArray[np.int64] = np.arange(n, dtype=np.int64) * (n + 1)
        if self._function is None:
            self._widen(self._value)

    def forget_value(self) -> None:
        if self._function:
            self._value = None

    def at(self, u: Floats) -> Any:
        if self._value is None and self._function:
            self._value = checked("the result of hess", self._function(u, *self._args), self._n)
            if self._widen(self._value):
                raise FormChanged
        return self._value

    def diagonal(self, u: Floats) -> Any:
        value = self.at(u)
        return value if len(value.shape) == 1 else value.diagonal()

    def dense(self, u: Floats) -> Any:
        value = _as_matrix(self.at(u))
        return value.toarray() if _is_sparse(value) else value

    def sparse_values(self, u: Floats) -> Floats:
        entries = sparse.coo_array(_as_matrix(self.at(u)))
        values = np.zeros(len(self._keys))
        values[np.searchsorted(self._keys, self._keys_of(entries))] = entries.data
        return values

    def pattern(self) -> tuple[Indices, Indices]:
        rows, columns = np.divmod(self._keys, self._n)
        row_start = np.searchsorted(rows, np.arange(self._n + 1))
        return row_start.astype(np.int32), columns.astype(np.int32)

    def _keys_of(self, entries: Any) -> Any:
        return entries.row.astype(np.int64) * self._n + entries.col

    def _widen(self, value: Any) -> bool:
        """Makes the form hold this value, and tells whether it had to change."""
        if self._distributed and len(value.shape) != 1:
            raise ValueError("across ranks, hess must be a diagonal as a vector: else give hessp")
        before = self.form, len(self._keys)
        if isinstance(value, LinearOperator) or self.form == "product":
            self.form = "product"
        elif isinstance(value, np.ndarray) and value.ndim == 2 or self.form == "dense":
            self.form = "dense"
        else:
            if _is_sparse(value):
                self._extend_pattern(value.tocoo())
            self.form = "diagonal" if len(self._keys) == self._n else "sparse"
        return before != (self.form, len(self._keys))

    def _extend_pattern(self, entries: Any) -> None:
        keys = self._keys_of(entries)
        # The last key is that of the last diagonal entry, so no search leaves the array.
        if (self._keys[np.searchsorted(self._keys, keys)] != keys).any():
            self._keys = np.unique(np.concatenate([self._keys, keys, self._keys_of(entries.T)]))
