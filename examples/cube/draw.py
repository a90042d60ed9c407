"""Draws the cells that `cube --output` has written: draw.py PICTURE.png CELLS.vtk...

It needs VTK and Matplotlib. An octant is cut away, by the cells' centres, to show the inside.
"""
import sys
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader

VTK_POLYHEDRON = 42
EYE = np.array([0.72, 0.52, 0.46])
RIGHT = np.cross([0, 0, 1], EYE) / np.hypot(EYE[0], EYE[1])
SCREEN = np.array([RIGHT, np.cross(EYE, RIGHT)]).T
LIGHT = np.array([0.45, 0.25, 0.86])


def read_faces(path: str) -> list[tuple[Any, float]]:
    """The faces that are left exposed, each with its cell's mass."""
    reader = vtkUnstructuredGridReader()
    reader.SetFileName(path)
    reader.ReadAllScalarsOn()
    reader.Update()
    grid = reader.GetOutput()
    masses = vtk_to_numpy(grid.GetCellData().GetArray("mass"))
    faces: dict[bytes, tuple[Any, float]] = {}
    for k in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(k)
        centre = vtk_to_numpy(cell.GetPoints().GetData()).mean(0)
        if cell.GetCellType() != VTK_POLYHEDRON or (centre > [0, 0, 0]).all():
            continue
        for f in range(cell.GetNumberOfFaces()):
            corners = vtk_to_numpy(cell.GetFace(f).GetPoints().GetData()).copy()
            key = np.rint(1e7 * corners.mean(0)).astype(int).tobytes()
            if faces.pop(key, None) is None:
                faces[key] = corners, masses[k]
    return list(faces.values())


def draw(figure: Any, axes: Any, faces: list[tuple[Any, float]]) -> None:
    """By the painter's algorithm."""
    scale = ScalarMappable(PowerNorm(0.5, 0, max(mass for _, mass in faces)), colormaps["YlGnBu"])
    polygons, colours = [], []
    for corners, mass in sorted(faces, key=lambda face: float(face[0].mean(0) @ EYE)):
        normal = np.cross(corners, np.roll(corners, -1, 0)).sum(0)
        if normal @ EYE > 0:
            shade = 0.78 + 0.25 * (normal @ LIGHT) / np.linalg.norm(normal)
            polygons.append(corners @ SCREEN)
            colours.append(np.minimum(shade * np.array(scale.to_rgba(mass)[:3]), 1))
    axes.add_collection(
        PolyCollection(polygons, facecolors=colours, edgecolors="#22303c", linewidths=0.25))
    axes.set(xlim=(-1.45, 1.45), ylim=(-1.6, 1.6), aspect=1)
    axes.axis("off")
    figure.colorbar(scale, ax=axes, shrink=0.6, label="mass")


def main(picture: str, paths: list[str]) -> None:
    figure = Figure(figsize=(4.6 * len(paths), 3.9), layout="constrained")
    for axes, path in zip(figure.subplots(1, len(paths), squeeze=False)[0], paths):
        draw(figure, axes, read_faces(path))
    figure.savefig(picture, dpi=110)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
