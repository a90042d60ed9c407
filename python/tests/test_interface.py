"""The package against the C headers, its docstrings, and its page of the manual."""
import doctest
import importlib
import re
from pathlib import Path

import numpy as np

import otreg
from otreg._binding.library import lib

ROOT = Path(__file__).parents[2]
PACKAGE = Path(otreg.__file__).parent

# Only the package's own callbacks return a code, and what they raise says more.
NEEDLESS = {"otreg_solver_get_callback_code"}


def test_every_function_of_the_headers_is_bound():
    headers = [path.read_text() for path in (ROOT / "include" / "otreg").glob("*.h")
               if path.name != "petsc.h"]
    declared = set(re.findall(r"^OTREG_API [^(]*?(\w+)\(", "".join(headers), re.MULTILINE))
    source = "".join(path.read_text() for path in PACKAGE.rglob("*.py"))
    assert len(declared) > 50 and all(hasattr(lib, name) for name in declared)
    assert declared - set(re.findall(r'(?:lib\.|")(otreg_\w+)', source)) == NEEDLESS


def test_the_version_is_the_projects():
    assert f"version: '{otreg.__version__}'" in (ROOT / "meson.build").read_text()


def test_the_examples_in_the_docstrings_run():
    names = {"np": np, **{name: getattr(otreg, name) for name in otreg.__all__}}
    modules = [".".join(("otreg", *path.relative_to(PACKAGE).with_suffix("").parts))
               for path in PACKAGE.rglob("*.py") if ">>>" in path.read_text()]
    outcomes = [doctest.testmod(importlib.import_module(name.removesuffix(".__init__")),
                                extraglobs=names) for name in modules]
    assert outcomes and all(attempted and not failed for failed, attempted in outcomes)


def test_the_code_in_the_manual_runs(tmp_path, monkeypatch):
    """The blocks of a page run as one program. The FEniCSx stage runs those that import it."""
    monkeypatch.chdir(tmp_path)
    for page in "README.md", "docs/python.md":
        names = {}
        for block in re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S):
            if "fenicsx" not in block:
                exec(block, names)
    assert names["result"].success
