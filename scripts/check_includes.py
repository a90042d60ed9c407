"""Checks that includes in lib/ run down the layers, and that no modules include each other.

A module is a header with the source of the same name. docs/architecture.md draws the layers.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# What each folder may include, with all that those may include in turn.
BELOW: dict[str, list[str]] = {
    "base": [],
    "exact": ["base"],
    "linalg": ["base"],
    "spatial": ["exact", "linalg"],
    "diagram": ["spatial"],
    "dim2": ["diagram"],
    "dim3": ["diagram"],
    "ghosts": ["diagram"],
    "transport": ["ghosts"],
    "petsc": ["transport"],
    "match": ["transport"],
    "export": ["transport"],
    "solver": ["match"],
}
# The folders within dim2 and dim3, from the bottom. Their own files stand above these.
GEOMETRY = ["predicates", "triangulation", "cells", "shapes", "priors"]
PLANAR_BY_NATURE = {"transport/configuration.c", "export/svg.c"}
INCLUDE = re.compile(r'^ *# *include *(["<])(.*?)[">]', re.MULTILINE)


def allowed_folders(folder: str) -> set[str]:
    return {folder}.union(*map(allowed_folders, BELOW[folder]))


def height(path: Path) -> int:
    return GEOMETRY.index(path.parts[1]) if path.parts[1] in GEOMETRY else len(GEOMETRY)


def may_include(source: Path, header: Path) -> bool:
    own, other = source.parts[0], header.parts[0]
    if own == other and own.startswith("dim"):
        return height(header) <= height(source)
    if other == "dim2" and source.as_posix() in PLANAR_BY_NATURE:
        return True
    return other in allowed_folders(own)


def find_faults(lib: Path) -> Iterator[str]:
    modules: dict[str, set[str]] = {}
    for path in sorted(lib.rglob("*.[ch]")):
        source = path.relative_to(lib)
        if source.parts[0] not in BELOW:
            yield f"{source} is in no layer"
            continue
        for quote, name in INCLUDE.findall(path.read_text(encoding="utf-8")):
            if re.match(r"mpi\.h|petsc", name) and source.parts[0] != "petsc":
                yield f"{source} includes {name}, but libotreg does not link MPI"
            elif quote == '"' and not (lib / name).is_file():
                yield f"{source} includes {name}, which is not a path from lib/"
            elif quote == '"' and not may_include(source, Path(name)):
                yield f"{source} includes {name}, which is not below it"
            elif quote == '"' and name[:-2] != str(source)[:-2]:
                modules.setdefault(str(source)[:-2], set()).add(name[:-2])
    try:
        TopologicalSorter(modules).prepare()
    except CycleError as error:
        yield "these modules include each other: " + " <- ".join(error.args[1])


def main(lib: Path) -> int:
    faults = list(find_faults(lib))
    print("\n".join(faults) or "Includes run one way")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent.parent / "lib"))
