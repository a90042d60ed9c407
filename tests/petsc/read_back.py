"""Reads what several ranks wrote: read_back.py SITES VOLUME FILE...

The prior has the density 1, so each polyhedron's volume is its site's mass.
"""

import sys
from typing import Any

from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
from vtkmodules.vtkIOParallel import vtkPDataSetReader

VTK_POLYHEDRON = 42


def volume_of(cell: Any) -> float:
    """By the divergence theorem, over a fan of each face."""
    total = 0.0
    for k in range(cell.GetNumberOfFaces()):
        points = cell.GetFace(k).GetPoints()
        a, *rest = (points.GetPoint(j) for j in range(points.GetNumberOfPoints()))
        for b, c in zip(rest, rest[1:]):
            total += sum(a[i] * (b[i - 2] * c[i - 1] - b[i - 1] * c[i - 2]) for i in range(3))
    return total / 6


def check(path: str, n_sites: int, volume: float) -> None:
    reader = vtkPDataSetReader() if path.endswith(".pvtk") else vtkUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutputDataObject(0)
    sites, masses = (grid.GetCellData().GetArray(name) for name in ("site", "mass"))
    cells = [k for k in range(grid.GetNumberOfCells()) if grid.GetCellType(k) == VTK_POLYHEDRON]
    numbers = {sites.GetValue(k) for k in cells}
    assert len(numbers) == len(cells) and numbers <= set(range(n_sites))
    assert abs(sum(masses.GetValue(k) for k in cells) - volume) < 1e-10
    assert all(abs(volume_of(grid.GetCell(k)) - masses.GetValue(k)) < 1e-10 for k in cells)


for name in sys.argv[3:]:
    check(name, int(sys.argv[1]), float(sys.argv[2]))
print(f"{len(sys.argv) - 3} passed, 0 failed")
