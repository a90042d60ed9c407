"""Handles that one thread at a time may use."""

import os
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from . import calls
from .arrays import Floats
from .library import lib

_FIRST_PROCESS = os.getpid()


@calls.c_callback("otreg_interrupt_fn")
def _let_signals_in(_: Any) -> int:
    """Python runs its signal handlers as it enters a function, so Ctrl-C raises here."""
    return calls.DONE


class Handle:
    """A pointer, and the lock under which the library gets it."""

    def __init__(self, pointer: Any, lock: Callable[[], threading.RLock]) -> None:
        self.pointer = pointer
        self.lock = lock

    def call(self, function: Any, *arguments: Any) -> None:
        with self.lock():
            calls.call(function, self.pointer, *arguments)

    def results(self, function: Any, *arguments: Any) -> list[Any]:
        """As `calls.results`. To copy what is lent, hold the lock around both."""
        with self.lock():
            return calls.results(function, self.pointer, *arguments)

    def number(self, function: Any) -> float:
        return float(self.results(function)[0])

    def array(self, function: Any, *shape: int) -> Floats:
        filled = np.empty(shape)
        self.call(function, filled)
        return filled


class TransportLock:
    """The lock of a transport and its solvers. It also keeps them usable after a fork."""

    def __init__(self, transport: Any) -> None:
        self.threads = 1
        self._transport = transport
        self._lock = threading.RLock()
        self._process = os.getpid()
        calls.call(lib.otreg_transport_set_interrupt, transport, _let_signals_in, None)

    def __call__(self) -> threading.RLock:
        if self._process != os.getpid():
            self._recover_from_fork()
        return self._lock

    def set_threads(self, n: int) -> None:
        """Call it with the lock held."""
        calls.call(lib.otreg_transport_set_threads, self._transport, n)
        self.threads = n
        # In a forked child, GNU OpenMP would wait for its parent's threads for ever.
        if os.getpid() != _FIRST_PROCESS and n != 1:
            self.set_threads(1)

    def _recover_from_fork(self) -> None:
        if not self._lock.acquire(blocking=False):
            raise RuntimeError("another thread was using this transport as the process forked")
        try:
            self.set_threads(self.threads)
            self._process = os.getpid()
        finally:
            self._lock.release()
