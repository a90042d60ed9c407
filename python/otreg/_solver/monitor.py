"""Follows one solve: its history, its display, and the user's callback."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from .._progress import Display
from .._transport import Transport
from .result import Result

COLUMNS = {"nfev": "6d", "J": "19.12e", "cells": "9d", "length": "8.2g", "max |r|": "9.2e"}


def _takes_result(callback: Callable[..., Any]) -> bool:
    """SciPy's rule: the name of the only parameter says what a callback gets."""
    try:
        return set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:  # Some built-in functions have no signature.
        return False


class Monitor:
    def __init__(self, transport: Transport, count_calls: Callable[[], int], display: Display,
                 callback: Callable[..., Any] | None) -> None:
        if callback is not None and not callable(callback):
            raise TypeError(f"callback must be callable, not {type(callback).__name__}")
        self._transport = transport
        self._count_calls = count_calls
        self._display = display
        self._callback = callback
        self._takes_result = callback is not None and _takes_result(callback)
        self._rows: list[dict[str, float]] = []

    @property
    def nit(self) -> int:
        return max(len(self._rows) - 1, 0)

    def history(self) -> dict[str, Any]:
        names = self._rows[0] if self._rows else {}
        return {name: np.array([row[name] for row in self._rows]) for name in names}

    def stops_at(self, step: int, fun: float, residual: float, length: float, cells: int) -> bool:
        if step == 0 and self._rows:  # The solve was resumed with a wider Hessian.
            return False
        row = dict(nfev=self._count_calls(), fun=fun, cells=cells, step_length=length,
                   residual=residual)
        self._rows.append(row)
        self._display.show(self.nit, *row.values())
        if self._callback is None or step == 0:
            return False
        x = self._transport.masses
        try:
            if self._takes_result:
                self._callback(intermediate_result=Result(x=x, nit=self.nit, **row))
            else:
                self._callback(x)
        except StopIteration:
            return True
        return False
