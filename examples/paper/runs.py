"""Runs the example programs, and reads what they print and write."""
import csv
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import meshio


@dataclass
class Run:
    prefix: Path
    summary: str

    def numbers(self, name: str) -> list[float]:
        """Those of the summary's line that starts with this name."""
        line = re.findall(rf"^{name}  +(.*)", self.summary, re.MULTILINE)[0]
        return [float(x) for x in re.findall(r"\d[\d.e+-]*", line)]

    def count(self, name: str) -> int:
        return int(self.numbers(name)[0])

    @property
    def converged(self) -> bool:
        return "not converged" not in self.summary

    def fields(self, suffix: str = "") -> Any:
        return meshio.read(f"{self.prefix}{suffix}-fields.vtk")

    def cells(self) -> Any:
        return meshio.read(f"{self.prefix}-cells.vtk")

    def residuals(self) -> list[float]:
        with open(f"{self.prefix}-history.csv") as history:
            return [float(row["residual"]) for row in csv.DictReader(history)]


class Runner:
    """Runs each command once, however often it is asked for."""

    def __init__(self, programs: Path, scratch: Path, threads: int) -> None:
        self.programs, self.scratch, self.threads = programs, scratch, threads
        self.done: dict[str, Run] = {}

    def __call__(self, command: str, may_diverge: bool = False) -> Run:
        if command not in self.done:
            self.done[command] = self.execute(command, may_diverge)
        return self.done[command]

    def execute(self, command: str, may_diverge: bool) -> Run:
        print(f"  {command}: ", end="", flush=True)
        name, *flags = command.split()
        prefix = self.scratch / str(len(self.done))
        result = subprocess.run(
            [str(self.programs / name), *flags, f"--threads={self.threads}", f"--output={prefix}"],
            text=True, capture_output=True)
        run = Run(prefix, result.stdout)
        if result.returncode != 0 and not (may_diverge and not run.converged):
            sys.exit(f"failed\n{result.stderr}")
        print(f"{run.count('steps')} steps{'' if run.converged else ', not converged'}", flush=True)
        return run
