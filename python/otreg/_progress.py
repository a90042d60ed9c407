"""The iteration table and the progress bar of a solve or a match."""

import math
import sys
from typing import Any


class Display:
    """Shows one row a step. The bar counts the digits that the error has gained, of those asked."""

    def __init__(self, columns: dict[str, str], verbose: bool, progress: bool,
                 tolerance: float) -> None:
        """`columns` maps each title to the format of its values. The last is the error."""
        self._columns = columns
        self._verbose = verbose
        self._tolerance = tolerance
        self._first_error: float | None = None
        self._bar: Any = None
        if progress:
            from tqdm.auto import tqdm

            self._bar = tqdm(total=100, bar_format="{l_bar}{bar}| {elapsed}{postfix}")

    def __enter__(self) -> "Display":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def show(self, step: int, *values: float) -> None:
        if not self._verbose and self._bar is None:
            return
        cells = {title: format(value, spec)
                 for (title, spec), value in zip(self._columns.items(), values)}
        if step == 0:
            self.say(" step  " + "  ".join(title.rjust(len(cells[title])) for title in cells))
        self.say(f"{step:5}  " + "  ".join(cells.values()))
        if self._bar is not None:
            title, text = cells.popitem()
            self._bar.set_postfix_str(f"step {step}, {title} {text.strip()}", refresh=False)
            self._bar.update(max(self._percent(values[-1]) - self._bar.n, 0))

    def say(self, line: str) -> None:
        if self._verbose and self._bar is not None:
            self._bar.write(line, file=sys.stdout)
        elif self._verbose:
            print(line, flush=True)

    def _percent(self, error: float) -> int:
        if error <= self._tolerance:
            return 100
        if not math.isfinite(error):
            return 0
        self._first_error = first = self._first_error or error
        return int(100 * math.log(first / error) / math.log(first / self._tolerance))
