"""Sphinx's settings. scripts/site gathers the sources, with the README as index.md."""

import re
from pathlib import Path
from typing import Any

import otreg

project = "libotreg"
release = otreg.__version__
extensions = ["breathe", "myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
default_role = "py:obj"
highlight_language = "none"

myst_heading_anchors = 3
breathe_projects = {project: "xml"}
breathe_default_project = project
breathe_domain_by_extension = {"h": "c"}
breathe_show_include = False
autodoc_member_order = "bysource"
autodoc_mock_imports = ["dolfinx", "ufl"]
autodoc_typehints = "none"
napoleon_use_rtype = False

html_theme = "furo"
html_title = f"{project} {release}"
html_copy_source = False
html_show_copyright = False

PAGE = re.compile(r"\]\((docs/[\w-]+)\.md")
LINK = re.compile(r"\[([^][]+)\]\(([\w./-]+)\)")


def toctree(caption: str, pages: list[str]) -> str:
    return "\n".join(["", "```{toctree}", f":caption: {caption}", ":hidden:", *pages, "```", ""])


def add_contents(app: Any, name: str, source: list[str]) -> None:
    """The sidebar has the order of the README's table."""
    if name == "index":
        root = Path(app.srcdir)
        listed = PAGE.findall(source[0].partition("\n## Manual\n")[2])
        manual = dict.fromkeys([*listed, *sorted(f"docs/{p.stem}" for p in root.glob("docs/*.md"))])
        source[0] += toctree("Manual", [*manual, "CHANGELOG"])
        source[0] += toctree("Reference", sorted(page.stem for page in root.glob("*.rst")))


def unlink_folders(app: Any, name: str, source: list[str]) -> None:
    """A file can be offered for download, and a folder cannot."""
    here = Path(app.srcdir, name).parent
    source[0] = LINK.sub(lambda link: link[1] if (here / link[2]).is_dir() else link[0], source[0])


def setup(app: Any) -> None:
    app.connect("source-read", add_contents)
    app.connect("source-read", unlink_folders)
