"""Pictures, by matplotlib."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ._binding.arrays import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _axes(ax: "Axes | None") -> "Axes":
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("pictures need matplotlib: pip install 'otreg[plot]'") from error
    return pyplot.gca()


def _line_width(widest: float, n_cells: int) -> float:
    """Finer lines for more than a hundred cells, lest they cover the colours."""
    return widest / max(1.0, math.sqrt(n_cells) / 10)


def plot_cells(ax: "Axes | None", pieces: Sequence[Sequence[Floats]], outlines: Sequence[Floats],
               values: Floats, label: str | None, style: Mapping[str, Any]) -> "Axes":
    """Fills the pieces of each cell by its value. With a label, it adds a colour bar."""
    axes = _axes(ax)
    from matplotlib.collections import PolyCollection

    # Without antialiasing, no seam shows between the pieces of one cell.
    defaults = {"linewidths": 0, "antialiased": False}
    faces = PolyCollection([piece for cell in pieces for piece in cell],
                           array=np.repeat(values, [len(cell) for cell in pieces]),
                           **{**defaults, **style})
    axes.add_collection(faces)
    # In the colour of the background, the outlines vanish outside the domain.
    axes.add_collection(PolyCollection(outlines, facecolors="none", edgecolors=axes.get_facecolor(),
                                       linewidths=_line_width(0.8, len(outlines))), autolim=False)
    axes.set_aspect("equal")
    axes.autoscale_view()
    if label is not None:
        axes.figure.colorbar(faces, ax=axes, label=label)
    return axes


def plot_arrows(axes: "Axes", tails: Floats, heads: Floats) -> None:
    axes.quiver(*tails.T, *(heads - tails).T, angles="xy", scale_units="xy", scale=1,
                width=_line_width(0.005, len(tails)), color="orangered", zorder=3)
    axes.update_datalim(heads)
    axes.autoscale_view()


def plot_history(result: Mapping[str, Any], ax: "Axes | None" = None) -> "Axes":
    """Draws ``max |r|`` and the distance of J from its last value, against the calls of `fun`.

    Parameters
    ----------
    result : Result
        From `minimize` or `Solver.solve`.
    ax : Axes, optional
        By default the current ones. They are returned.
    """
    axes = _axes(ax)
    history = result["history"]
    excess = history["fun"] - history["fun"][-1]
    for values, marker, label in ((history["residual"], "o", r"$\max\,|r|$"),
                                  (excess, "s", r"$J - J_\mathrm{last}$")):
        shown = values > 0
        axes.plot(history["nfev"][shown], values[shown], marker=marker, markersize=3, label=label)
    axes.set_yscale("log")
    axes.set_xlabel("calls of the objective")
    axes.grid(alpha=0.3)
    axes.legend()
    return axes
