"""Reads the exports back, as written under a locale with a decimal comma.

Usage: read_back.py WRITE_SAMPLES. It needs python3-meshio, python3-vtk9, and locales for
localedef's sources.
"""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkCell
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader

Array = NDArray[np.float64]

AREAS = {"map": 9.0, "ell": 5.0, "ring": 8.0, "image": 6.0}
DENSITY = 2.0
SVG = "{http://www.w3.org/2000/svg}"


def area_and_moment(corners: Array) -> tuple[float, Array]:
    """The signed area of a polygon, and the integral of x over it."""
    following = np.roll(corners, -1, axis=0)
    cross = corners[:, 0] * following[:, 1] - corners[:, 1] * following[:, 0]
    return float(cross.sum() / 2), cross @ (corners + following) / 6


def signed_size(cell: vtkCell) -> float:
    """The area of a polygon, or the volume of a polyhedron by the divergence theorem."""
    points = vtk_to_numpy(cell.GetPoints().GetData())
    if cell.GetCellDimension() < 3:
        return area_and_moment(points[:, :2] - points[0, :2])[0]
    volume = 0.0
    for k in range(cell.GetNumberOfFaces()):
        face = vtk_to_numpy(cell.GetFace(k).GetPoints().GetData())
        volume += face[0] @ np.cross(face, np.roll(face, -1, axis=0)).sum(axis=0) / 6
    return volume


def write_samples(program: str, directory: Path, locale: str, locales: Path) -> str:
    directory.mkdir()
    environment = dict(os.environ, LC_ALL=locale, LOCPATH=str(locales))
    return subprocess.check_output([program, directory], env=environment, text=True).strip()


class ReadBack(unittest.TestCase):
    program: str
    root: Path
    halves: list[str]

    @classmethod
    def setUpClass(cls) -> None:
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.root = Path(scratch.name)
        subprocess.check_call(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", cls.root / "de_DE"])
        cls.halves = [
            write_samples(cls.program, cls.root / name, locale, cls.root)
            for name, locale in [("point", "C"), ("comma", "de_DE")]
        ]

    def test_the_locale_changes_no_byte_and_is_kept(self) -> None:
        self.assertEqual(self.halves, ["0.5", "0,5"])
        for file in [name + suffix for name in AREAS for suffix in (".svg", ".vtk")]:
            self.assertEqual((self.root / "point" / file).read_bytes(),
                             (self.root / "comma" / file).read_bytes())

    def test_vtk_polygons_have_the_masses_and_centroids_of_their_arrows(self) -> None:
        for name, total in AREAS.items():
            mesh = meshio.read(self.root / "comma" / f"{name}.vtk")
            *polygons, lines = mesh.cells
            self.assertEqual(lines.type, "line")
            points = mesh.points[:, :2] - mesh.points[0, :2]
            areas, moments = np.zeros(36), np.zeros((36, 2))
            masses = np.zeros(36)
            for block, sites, values in zip(polygons, mesh.cell_data["site"],
                                            mesh.cell_data["mass"]):
                self.assertEqual(block.type, "polygon")
                masses[sites.ravel()] = values.ravel()
                for corners, site in zip(block.data, sites.ravel()):
                    area, moment = area_and_moment(points[corners])
                    areas[site] += area
                    moments[site] += moment
            self.assertAlmostEqual(areas.sum(), total, delta=1e-8)
            np.testing.assert_allclose(DENSITY * areas, masses, atol=1e-8)

            sites = mesh.cell_data["site"][-1].ravel()
            tails, heads = points[lines.data[:, 0]], points[lines.data[:, 1]]
            np.testing.assert_array_equal(sites, np.flatnonzero(masses))
            np.testing.assert_array_equal(mesh.cell_data["mass"][-1].ravel(), masses[sites])
            np.testing.assert_allclose(tails * areas[sites, None], moments[sites], atol=1e-8)
            np.testing.assert_allclose(mesh.cell_data["to_site"][-1][:, :2], heads - tails,
                                       atol=1e-8)
            rows, columns = divmod(sites, 6)
            self.assertLess(np.ptp(heads[:, 0] - 0.75 * columns - 0.125 * rows), 1e-8)

    def test_vtks_own_reader_finds_every_array_by_default(self) -> None:
        for name, total in {**AREAS, "space": 6.0}.items():
            reader = vtkUnstructuredGridReader()
            reader.SetFileName(str(self.root / "comma" / f"{name}.vtk"))
            reader.Update()
            grid = reader.GetOutput()
            site, mass, to_site = (vtk_to_numpy(grid.GetCellData().GetArray(key))
                                   for key in ("site", "mass", "to_site"))
            size = np.array([signed_size(grid.GetCell(k)) for k in range(len(site))])
            self.assertAlmostEqual(size.sum(), total, delta=1e-8)
            np.testing.assert_allclose(DENSITY * np.bincount(site, size)[site], mass, atol=1e-8)
            self.assertEqual(to_site.shape, (len(site), 3))

    def test_svg_cells_are_as_large_as_their_masses(self) -> None:
        for name, total in AREAS.items():
            picture = ElementTree.parse(self.root / "comma" / f"{name}.svg").getroot()
            cells = picture.findall(f"{SVG}g[@id='cells']/{SVG}path")
            masses = np.array([float(cell.findtext(f"{SVG}title", "").split()[-1])
                               for cell in cells])
            areas = np.zeros(len(cells))
            for k, cell in enumerate(cells):
                for piece in cell.attrib["d"].split("Z")[:-1]:
                    corners = np.array(re.split("[L ]", piece[1:]), dtype=float).reshape(-1, 2)
                    areas[k] -= area_and_moment(corners)[0]  # y points down
            self.assertGreater(areas.sum(), 0)
            np.testing.assert_allclose(areas / areas.sum() * DENSITY * total, masses, atol=1e-4)
            self.assertEqual(len(picture.findall(f"{SVG}g[@id='arrows']/{SVG}line")), len(cells))


if __name__ == "__main__":
    ReadBack.program = sys.argv.pop(1)
    unittest.main()
