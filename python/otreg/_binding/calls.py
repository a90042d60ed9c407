"""Calls into the library and out of it, with exceptions in place of statuses.

cffi releases the GIL for each call, and takes it again for each callback.
"""

import re
import threading
from collections.abc import Callable
from types import TracebackType
from typing import Any

import numpy as np

from .library import ffi, lib, string


class ConvergenceError(RuntimeError):
    """A match has ended short of its tolerance. The transport holds its last iterate."""


_EXCEPTIONS: dict[int, type[Exception]] = {
    lib.OTREG_ERROR_ARGUMENT: ValueError,
    lib.OTREG_ERROR_MEMORY: MemoryError,
    lib.OTREG_ERROR_CALLBACK: ValueError,
    lib.OTREG_ERROR_IO: OSError,
}
_C_ARRAYS = {"d": "double[]", "i": "int32_t[]"}
# For the C functions that messages name as remedies.
_IN_PYTHON = {
    "otreg_group_sites": "otreg.group_sites",
    "otreg_solver_check_derivatives": "Solver.check_derivatives",
    "otreg_solver_set_curvature": "curvature=",
    "otreg_solver_set_hessian_product": "hessp=",
    "otreg_solver_set_max_iterations": "maxiter=",
    "otreg_solver_set_method": "method=",
    "otreg_solver_set_model_memory": "model_memory=",
    "otreg_solver_set_step_size": "step_size=",
    "otreg_solver_set_tolerance": "tol=",
    "otreg_solver_set_relative_gap_tolerance": "gap_rtol=",
    "otreg_transport_get_polyhedron": "Transport.polyhedron",
    "otreg_transport_get_polyhedron_pieces": "Transport.pieces",
    "otreg_transport_write_vtk": "Transport.write_vtk",
}

DONE, TRY_A_SHORTER_STEP, GIVE_UP = 0, 1, -1


class _Pending(threading.local):
    """What a callback has raised, until the library has returned."""

    exception: BaseException | None = None


_pending = _Pending()


def _keep(_: object, exception: BaseException, traceback: TracebackType | None) -> None:
    if _pending.exception is None:
        _pending.exception = exception.with_traceback(traceback)


def c_callback(c_type: str) -> Callable[[Callable[..., int]], Any]:
    """Makes a C function pointer. After an exception it gives up, and `attempt` raises that."""
    return lambda function: ffi.callback(c_type, function, error=GIVE_UP, onerror=_keep)


def _to_c(argument: Any) -> Any:
    if isinstance(argument, np.ndarray) and argument.ndim > 0:
        return ffi.from_buffer(_C_ARRAYS[argument.dtype.char], argument)
    return ffi.NULL if argument is None else argument


def _last_message() -> str:
    message = string(lib.otreg_last_error())
    names = [_IN_PYTHON[name] for name in re.findall(r"(\w+)\(\)", message) if name in _IN_PYTHON]
    return f"{message} (in Python: {', '.join(names)})" if names else message


def attempt(function: Any, *arguments: Any) -> tuple[int, str]:
    """Raises for errors. Otherwise gives the status, and the message unless it is OTREG_OK."""
    try:
        status = function(*map(_to_c, arguments))
    except OverflowError as error:
        raise ValueError(str(error)) from None
    finally:
        raised, _pending.exception = _pending.exception, None
    if raised is not None:
        try:
            raise raised
        finally:
            del raised  # Its traceback holds this frame.
    message = "" if status == lib.OTREG_OK else _last_message()
    if status in _EXCEPTIONS:
        raise _EXCEPTIONS[status](message)
    return status, message


def call(function: Any, *arguments: Any) -> None:
    """Raises for any status but OTREG_OK."""
    status, message = attempt(function, *arguments)
    if status != lib.OTREG_OK:
        raise ConvergenceError(f"{string(lib.otreg_status_name(status))}: {message}")


def results(function: Any, *arguments: Any) -> list[Any]:
    """Calls with the leading arguments, and gives what is written through all the others."""
    outputs = [ffi.new(c_type) for c_type in ffi.typeof(function).args[len(arguments):]]
    call(function, *arguments, *outputs)
    return [output[0] for output in outputs]


def create(function: Any, destroy: Any, *arguments: Any) -> Any:
    """A new handle, which is destroyed with its last reference."""
    (handle,) = results(function, *arguments)
    return ffi.gc(handle, destroy)
