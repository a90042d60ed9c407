"""Runs each example as a user would. The argument is the directory that they were built in."""
import csv
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

PROGRAMS = Path(sys.argv[1]).resolve()
STANDARD_3, STANDARD_4 = 1.078713196551e-03, 1.164101337711e-03  # as in support.c


def figures(name: str, output: str) -> list[float]:
    """The first number of each line of a summary that has this name."""
    return [float(x) for x in re.findall(rf"^{name}  +(\S+)", output, re.MULTILINE)]


def table(output: str) -> list[list[float]]:
    return [[float(x) for x in line.split()] for line in output.splitlines()[2:]]


class Examples(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.directory = Path(scratch.name)

    def run_example(self, command: str, status: int = 0) -> str:
        name, *flags = command.split()
        result = subprocess.run([str(PROGRAMS / name), *flags], cwd=self.directory, text=True,
                                capture_output=True)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result.stderr if status else result.stdout

    def assert_close(self, actual: list[float], expected: list[float]) -> None:
        self.assertEqual(len(actual), len(expected))
        for x, y in zip(actual, expected):
            self.assertAlmostEqual(x, y, delta=1e-9 * y)

    def files(self) -> list[str]:
        return sorted(path.name for path in self.directory.iterdir())

    def test_minimal_meets_the_optimality_condition(self) -> None:
        """With g = |u|^2 / 2 and alpha = 1, x goes to the site of least |x - a|^2 + 2 u."""
        u = [float(x) for x in self.run_example("minimal").split(":")[1].split()]
        sites, n = [0.1 + 0.1j, 0.3 + 0.2j, 0.7 + 0.6j], 200
        points = [complex(i + 0.5, j + 0.5) / n for i in range(n) for j in range(n)]
        owners = [min(range(3), key=lambda k: abs(x - sites[k]) ** 2 + 2 * u[k]) for x in points]
        for k in range(3):
            self.assertAlmostEqual(owners.count(k) / n**2, u[k], delta=3e-3)

    def test_standard_draws_its_cells(self) -> None:
        self.assert_close(figures("J", self.run_example("standard --level 4")), [STANDARD_4])
        self.assertEqual(self.files(), ["standard.svg"])
        ElementTree.parse(self.directory / "standard.svg")

    def test_standard_takes_every_method(self) -> None:
        for flags in ["--method newton --threads 2", "--method=fixed-point", "--hessian none",
                      "--method fixed-point --step-size 1e-2"]:
            output = self.run_example(f"standard --level 3 --write none {flags}")
            self.assert_close(figures("J", output), [STANDARD_3])
            self.assertLess(len(output.splitlines()), 50)
        self.assertEqual(self.files(), [])

    def test_the_files_asked_for_are_written(self) -> None:
        output = self.run_example("standard --level 3 --output a --write history,cells,fields")
        self.assertEqual(self.files(), ["a-cells.vtk", "a-fields.vtk", "a-history.csv"])
        rows = list(csv.DictReader((self.directory / "a-history.csv").read_text().splitlines()))
        self.assertEqual([len(rows) - 1], figures("steps", output))
        self.assert_close([float(rows[-1]["objective"])], [STANDARD_3])

    def test_convection(self) -> None:
        output = self.run_example("convection --alpha 1e-3 --write none")
        self.assert_close(figures("J", output), [9.903151051838e-09])

    def test_convection_moves_a_gaussian_source(self) -> None:
        self.run_example("convection --level 4 --prior gaussian --write history,fields")
        steps = (self.directory / "convection-history.csv").read_text().splitlines()
        self.assertLess(float(steps[-1].split(",")[1]), float(steps[1].split(",")[1]))
        fields = (self.directory / "convection-fields.vtk").read_text()
        masses = fields.split("LOOKUP_TABLE default")[1].split("SCALARS")[0].split()
        within_four_deviations = 0.99993666**2
        self.assertAlmostEqual(sum(map(float, masses)), 0.02 * within_four_deviations, delta=1e-7)

    def test_subdomain(self) -> None:
        output = self.run_example("subdomain --level 4")
        self.assert_close(figures("J", output), [7.161501209799e-03])

    def test_nonconvex_finds_both_solutions(self) -> None:
        output = self.run_example("nonconvex --level 4")
        self.assert_close(figures("J", output), [6.750915416828e-04, 2.914465359265e-03])
        self.assertEqual(self.files(), ["nonconvex-first.svg", "nonconvex-second.svg"])

    def test_the_callers_newton_solve_is_exact(self) -> None:
        output = self.run_example("newton_system --level 4 --max-steps 14")
        self.assert_close(figures("J", output), [STANDARD_4])

    def test_warm_starts_save_callbacks_in_a_sweep(self) -> None:
        rows = table(self.run_example("alpha_sweep --level 4 --alpha 1e-3"))
        self.assert_close(rows[-1][:2], [1e-3, STANDARD_4])
        self.assertLess(sum(row[4] for row in rows), sum(row[2] for row in rows))

    def test_a_coarse_optimum_saves_diagrams(self) -> None:
        rows = table(self.run_example("coarse_to_fine --level 6"))
        self.assert_close([rows[k][1] for k in (0, 1, 3)],
                          [STANDARD_3, STANDARD_4, 1.198564308514e-03])
        self.assertLess(rows[-1][5], rows[-1][3])

    def test_a_coarse_hessian_saves_callbacks(self) -> None:
        output = self.run_example("coarse_hessian --level 6")
        self.assert_close(figures("none", output) + figures("coarse", output),
                          [1.198564308514e-03] * 2)
        without, with_it = (int(line.split()[2]) for line in output.splitlines()[1:])
        self.assertLess(1.4 * with_it, without)

    def test_help_lists_the_flags_of_that_example(self) -> None:
        self.assertIn("--prior", self.run_example("convection --help"))
        self.assertNotIn("--prior", self.run_example("standard --help"))

    def test_bad_flags_are_refused(self) -> None:
        for flags, words in [("--level 11", "from 0 to 10"), ("--level 2.5", "whole number"),
                             ("--level", "no value"), ("--output --level", "no value"),
                             ("--lev 3", "unknown flag '--lev'"), ("4", "unknown flag '4'"),
                             ("--alpha 0", "--alpha cannot be '0'"), ("--alpha nan", "'nan'"),
                             ("--alpha 1,5", "'1,5'"), ("--threads -1", "'-1'"),
                             ("--method fast", "auto, newton, fixed-point"),
                             ("--write picture,", "'picture,'"), ("--prior gaussian", "unknown"),
                             ("--method newton --hessian none", "cannot work"),
                             ("--step-size 0.1", "needs --method")]:
            self.assertIn(words, self.run_example(f"standard {flags}", status=2))
        self.assertEqual(self.files(), [])

    def test_failures_are_reported(self) -> None:
        for flags, words in [("--max-steps 0", "OTREG_MAX_ITERATIONS"),
                             ("--output missing/a", "missing/a.svg"),
                             ("--output missing/a --write fields", "missing/a-fields.vtk")]:
            self.assertIn(words, self.run_example(f"standard --level 2 {flags}", status=1))


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
