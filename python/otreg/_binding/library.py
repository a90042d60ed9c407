"""Loads libotreg, with the declarations that the build has taken from its headers."""

import ctypes
import functools
import importlib
import importlib.resources
import os
from typing import Any

from scipy.linalg import cython_blas, cython_lapack

_generated = importlib.import_module("_otreg_ffi")
ffi: Any = _generated.ffi


def string(characters: Any) -> str:
    return os.fsdecode(ffi.string(characters))


def _lapack_address(name: str) -> int:
    """Cython exports a routine as a capsule, whose name is the routine's signature."""
    blas, lapack = (getattr(module, "__pyx_capi__") for module in (cython_blas, cython_lapack))
    capsule = blas.get(name) or lapack[name]
    get_name = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(
        ("PyCapsule_GetName", ctypes.pythonapi))
    get_pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", ctypes.pythonapi))
    signature = get_name(capsule)
    if not signature.endswith(b" int *)"):
        raise ImportError("otreg needs a SciPy whose LAPACK has 32-bit integers")
    return int(get_pointer(capsule, signature))


def _load_bundled(name: str) -> Any:
    library = ffi.dlopen(str(importlib.resources.files("otreg") / name))
    for routine in _generated.SCIPY_ROUTINES:
        setattr(library, f"otr_scipy_{routine}", ffi.cast("void *", _lapack_address(routine)))
    return library


def _load(path: str) -> Any:
    if not os.path.isabs(path):
        return _load_bundled(path)
    # An installed library may have moved since the build; then the dynamic linker looks for it.
    return ffi.dlopen(path if os.path.exists(path) else os.path.basename(path))


@functools.cache
def load_petsc() -> Any:
    if not _generated.PETSC_LIBRARY:
        raise RuntimeError("this otreg was built without PETSc, and cannot use several ranks: "
                           "install it with pip's option -Csetup-args=-Dpetsc=enabled")
    return _load(_generated.PETSC_LIBRARY)


lib: Any = _load(_generated.LIBRARY)
VERSION = string(lib.otreg_version())
