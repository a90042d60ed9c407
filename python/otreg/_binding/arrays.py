"""Arrays as users have them, to arrays as the library wants them, and back."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from .library import ffi

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
# A name stands for any length.
Shape = tuple[int | str, ...]
POINTS = ("n", 2), ("n", 3)


def _fits(actual: tuple[int, ...], shape: Shape) -> bool:
    return len(actual) == len(shape) and all(
        isinstance(wanted, str) or wanted == length for wanted, length in zip(shape, actual))


def check_shape(name: str, actual: tuple[int, ...], *shapes: Shape) -> None:
    if not any(_fits(actual, shape) for shape in shapes):
        expected = " or ".join(str(shape).replace("'", "") for shape in shapes)
        raise ValueError(f"{name} must have the shape {expected}, not {actual}")


def _real(name: str, value: ArrayLike, shapes: tuple[Shape, ...]) -> NDArray[Any]:
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        raise ValueError(f"{name} has masked entries: fill them first")
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} is not an array: {error}") from None
    if array.dtype.kind not in "biuf" and (array.dtype.kind != "O" or array.ndim == 0):
        kind = array.dtype if array.ndim else type(value).__name__
        raise TypeError(f"{name} must hold real numbers, not {kind}")
    check_shape(name, array.shape, *shapes)
    return array


def floats(name: str, value: ArrayLike, *shapes: Shape) -> Floats:
    """A contiguous array of doubles in one of the shapes; perhaps the caller's own."""
    return np.require(_real(name, value, shapes), np.float64, ["C", "A"])


def number(name: str, value: ArrayLike) -> float:
    return floats(name, value, ()).item()


def floats_or_constant(name: str, value: ArrayLike, n: int) -> Floats:
    array = floats(name, value, (n,), ())
    return array if array.ndim else np.full(n, array)


def indices(name: str, value: ArrayLike, *shapes: Shape) -> Indices:
    array = _real(name, value, shapes)
    with np.errstate(invalid="ignore"):
        narrow: Indices = array.astype(np.int32, order="C")
    changed = narrow != array
    if changed.any():
        raise ValueError(f"{name} holds {array[changed][0]}, which is not an index")
    return narrow


def view(pointer: Any, count: int, dtype: type = np.float64) -> NDArray[Any]:
    """The library's own memory, which must never reach the user."""
    if count == 0:
        return np.empty(0, dtype)
    return np.frombuffer(ffi.buffer(pointer, count * np.dtype(dtype).itemsize), dtype)


def copy_floats(pointer: Any, count: int) -> Floats:
    return view(pointer, count).copy()


def copy_indices(pointer: Any, count: int) -> Indices:
    return view(pointer, count, np.int32).copy()


def copy_csr(shape: tuple[int, int], row_start: Any, columns: Any,
             values: Any) -> "sparse.csr_array":
    n = shape[0]
    count = row_start[n]
    parts = copy_floats(values, count), copy_indices(columns, count), copy_indices(row_start, n + 1)
    return sparse.csr_array(parts, shape=shape)
