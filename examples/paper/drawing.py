"""The panels that the figures are made of."""
import io
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps, rcParams
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from PIL import Image

rcParams.update({"font.size": 9, "axes.titlesize": 10, "axes.linewidth": 0.6})

# White is kept for no mass at all.
MASS = ListedColormap(np.vstack([[1, 1, 1, 1], colormaps["YlGnBu"](np.linspace(0.08, 1, 255))]))
INK, ACCENT = "#22303c", "#c8372d"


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
                     levels=norm.inverse(np.linspace(0, 1, 49)), extend="both")
    frame(axes, title, x.min(), x.max())
    axes.figure.colorbar(ScalarMappable(norm, colours), ax=axes, shrink=0.85,
                         extend="max" if values.max() > norm.vmax else "neither")


def positive(axes: Any, mesh: Any, name: str, title: str, top: float | None = None) -> None:
    values = nodal(mesh, name)
    field(axes, mesh, values, title, MASS, Normalize(0, top or values.max()))


def misfit(axes: Any, mesh: Any, target: str, title: str) -> None:
    values = nodal(mesh, "state") - nodal(mesh, target)
    largest = abs(values).max()
    field(axes, mesh, values, title, colormaps["RdBu_r"], Normalize(-largest, largest))


def point_masses(axes: Any, mesh: Any, title: str, largest_area: float) -> None:
    """Discs whose areas are in proportion to the masses."""
    x, y, mass = mesh.points[:, 0], mesh.points[:, 1], nodal(mesh, "mass")
    axes.scatter(x, y, s=largest_area * mass / mass.max(), color=ACCENT, linewidths=0, zorder=3,
                 clip_on=False)
    frame(axes, title, x.min(), x.max())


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
    shades = MASS(0.05 + 0.45 * np.array(masses) / max(masses))
    axes.add_collection(PolyCollection(polygons, facecolors=shades, edgecolors="#3b6ea5",
                                       linewidths=0.5))
    tails, heads = np.array(arrows).transpose(1, 2, 0)
    axes.quiver(*tails, *(heads - tails), angles="xy", scale_units="xy", scale=1, color=INK,
                width=0.0025, headwidth=5, headlength=7, headaxislength=6, zorder=4)


def outline(axes: Any, corners: list[tuple[float, float]], colour: str) -> None:
    axes.add_patch(Polygon(corners, fill=False, edgecolor=colour, linewidth=0.9, zorder=2))
