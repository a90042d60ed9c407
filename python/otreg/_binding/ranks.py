"""The MPI ranks that share a transport."""

import contextlib
import importlib
from collections.abc import Iterator
from typing import Any

from . import calls
from .arrays import Floats
from .library import ffi, lib, load_petsc

_SHARED_AS_THEY_ARE = TypeError, ValueError, KeyboardInterrupt


class Ranks:
    """Without a communicator of several ranks, it is one process and needs no MPI."""

    def __init__(self, comm: Any) -> None:
        if hasattr(comm, "tompi4py"):
            comm = comm.tompi4py()
        if comm is not None and not hasattr(comm, "allgather"):
            raise TypeError(f"comm must be a communicator of mpi4py, not {type(comm).__name__}")
        self.comm = comm if comm is not None and comm.size > 1 else None
        self.is_first = self.comm is None or self.comm.rank == 0

    def sum(self, value: float) -> float:
        """In the order of the ranks, so that all get the same bits."""
        return value if self.comm is None else float(sum(self.comm.allgather(value)))

    @contextlib.contextmanager
    def agreeing(self) -> Iterator[None]:
        """An exception on one rank raises on all, which would otherwise wait for it for ever."""
        try:
            yield
        except BaseException as error:
            kind = type(error) if type(error) in _SHARED_AS_THEY_ARE else RuntimeError
            self._gather((kind, f"{type(error).__name__}: {error}"))
            raise
        for rank, fault in enumerate(self._gather(None)):
            if fault is not None:
                raise fault[0](f"on rank {rank}: {fault[1]}")

    def create_transport(self, prior: Any, sites: Floats) -> Any:
        destroy = lib.otreg_transport_destroy
        if self.comm is None:
            return calls.create(lib.otreg_transport_create, destroy, prior, len(sites), sites)
        function = load_petsc().otreg_transport_create_distributed
        importlib.import_module("petsc4py.PETSc")  # That initialises it.
        mpi = importlib.import_module("mpi4py.MPI")
        # MPI_Comm is an integer in MPICH, and a pointer in Open MPI.
        c_type = "int" if mpi._sizeof(mpi.Comm) == ffi.sizeof("int") else "void *"
        comm = ffi.cast(f"{c_type} *", mpi._addressof(self.comm))[0]
        parameters = f"{c_type}, otreg_prior *, int32_t, double *, otreg_transport **"
        typed = ffi.cast(f"otreg_status (*)({parameters})", function)
        return calls.create(typed, destroy, comm, prior, len(sites), sites)

    def _gather(self, value: Any) -> Any:
        return [] if self.comm is None else self.comm.allgather(value)
