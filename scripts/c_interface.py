"""Reads the public C headers. As a program, it lists the functions that they declare."""

import re
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HEADERS = ROOT / "include" / "otreg"


@dataclass
class Signature:
    result: str
    parameters: list[tuple[str, str]]  # type and name


@dataclass
class Interface:
    functions: dict[str, Signature]
    callbacks: dict[str, Signature]
    constants: dict[str, int]


def signature(result: str, parameters: str) -> Signature:
    pairs = re.findall(r"([\w *]+?[ *])(\w+)(?:,|$)", parameters)
    return Signature(result.strip(), [(kind.strip(), name) for kind, name in pairs])


def read_interface(petsc: bool = False) -> Interface:
    """That of libotreg, or that which libotreg-petsc adds."""
    paths = [path for path in sorted(HEADERS.glob("*.h")) if (path.name == "petsc.h") == petsc]
    text = "".join(path.read_text(encoding="utf-8") for path in paths)
    text = " ".join(re.sub(r"/\*.*?\*/|^#[^\n]*", "", text, flags=re.DOTALL | re.MULTILINE).split())
    functions = re.findall(r"OTREG_API ([\w *]+[ *])(\w+)\( ?(.*?)\);", text)
    callbacks = re.findall(r"typedef (\w+) \(\*(\w+)\)\( ?(.*?)\);", text)
    return Interface(
        {name: signature(result, parameters) for result, name, parameters in functions},
        {name: signature(result, parameters) for result, name, parameters in callbacks},
        {name: int(value) for name, value in re.findall(r"(OTREG_\w+) = (-?\d+)", text)},
    )


if __name__ == "__main__":
    print("\n".join(sorted(read_interface("--petsc" in sys.argv).functions)))
