"""The panels that the figures are made of."""
import io
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps, rcParams
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap, Normalize, PowerNorm
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator
from PIL import Image

rcParams.update({"font.size": 9, "axes.titlesize": 10, "axes.linewidth": 0.6})

MASS = LinearSegmentedColormap.from_list(
    "mass", ["white", "#cfe8e4", "#74c3c4", "#2b8cbe", "#20469b", "#0b1a4a"])
INK, ACCENT, MARK = "#22303c", "#c8372d", "#e08a00"


def panels(rows: int, columns: int, width: float = 3.9, height: float = 3.2) -> tuple[Any, Any]:
    figure = Figure(figsize=(width * columns, height * rows), layout="constrained")
    return figure, figure.subplots(rows, columns)


def save(figure: Any, path: Path) -> None:
    """With a palette, which makes the file a third of the size."""
    full_colour = io.BytesIO()
    figure.savefig(full_colour, dpi=120)
    Image.open(full_colour).convert("RGB").quantize(256).save(path, optimize=True)


def frame(axes: Any, title: str, low: float, high: float) -> None:
    ticks = [low, (low + high) / 2, high]
    axes.set(title=title, aspect="equal", xlim=(low, high), ylim=(low, high),
             xticks=ticks, yticks=ticks)


def nodal(mesh: Any, name: str) -> Any:
    return mesh.point_data[name].ravel()


def field(axes: Any, mesh: Any, values: Any, title: str, colours: Any, norm: Any) -> None:
    """A piecewise linear function, with its colour bar."""
    x, y = mesh.points[:, 0], mesh.points[:, 1]
    axes.tricontourf(x, y, mesh.cells_dict["triangle"], values, cmap=colours, norm=norm,
                     levels=norm.inverse(np.linspace(0, 1, 81)), extend="both")
    frame(axes, title, x.min(), x.max())
    axes.figure.colorbar(ScalarMappable(norm, colours), cax=axes.inset_axes([1.04, 0, 0.04, 1]),
                         ticks=MaxNLocator(5), format="%g")


def state(axes: Any, mesh: Any, title: str) -> None:
    values = nodal(mesh, "state")
    field(axes, mesh, values, title, MASS, Normalize(0, values.max()))


def density(axes: Any, mesh: Any, title: str = "Density of the control") -> None:
    """Mass on the boundary lies along a line and has no density, so it is drawn as discs."""
    xy = mesh.points[:, :2]
    on_boundary = ((xy == xy.min()) | (xy == xy.max())).any(axis=1)
    values = np.where(on_boundary, 0, nodal(mesh, "density"))
    field(axes, mesh, values, title, MASS, PowerNorm(0.6, 0, values.max()))
    discs(axes, mesh, on_boundary * nodal(mesh, "mass"), 2500)


def misfit(axes: Any, mesh: Any, target: str, title: str) -> None:
    values = nodal(mesh, "state") - nodal(mesh, target)
    largest = abs(values).max()
    field(axes, mesh, values, title, colormaps["RdBu_r"], Normalize(-largest, largest))


def discs(axes: Any, mesh: Any, masses: Any, total_area: float) -> None:
    """Their areas are in proportion to the masses; that of the whole control is in points^2."""
    shown = masses > 0
    areas = total_area * masses[shown] / nodal(mesh, "mass").sum()
    axes.scatter(*mesh.points[shown, :2].T, s=areas, color=ACCENT, linewidths=0, zorder=3,
                 clip_on=False)


def point_masses(axes: Any, mesh: Any, title: str) -> None:
    discs(axes, mesh, nodal(mesh, "mass"), 1200)
    frame(axes, title, mesh.points[:, 0].min(), mesh.points[:, 0].max())


def plan(axes: Any, cells: Any) -> None:
    """The cells, each with an arrow to the site that its mass goes to."""
    polygons, masses, arrows = [], [], []
    for block, mass in zip(cells.cells, cells.cell_data["mass"]):
        corners = cells.points[block.data, :2]
        if block.type == "line":
            arrows.extend(corners)
        elif block.type.startswith("polygon"):
            polygons.extend(corners)
            masses.extend(mass.ravel())
    shades = MASS(0.08 + 0.4 * np.array(masses) / max(masses))
    axes.add_collection(PolyCollection(polygons, facecolors=shades, edgecolors="#3b6ea5",
                                       linewidths=0.5))
    tails, heads = np.array(arrows).transpose(1, 2, 0)
    axes.quiver(*tails, *(heads - tails), angles="xy", scale_units="xy", scale=1, color=INK,
                width=0.0025, headwidth=5, headlength=7, headaxislength=6, zorder=4)


def outline(axes: Any, corners: list[tuple[float, float]], colour: str) -> None:
    axes.add_patch(Polygon(corners, fill=False, edgecolor=colour, linewidth=0.9, zorder=2))
