"""Compiles the C, C++ and Fortran in Markdown pages against the library that pkg-config finds.

docs/development.md describes the kinds of block.
"""

import re
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(
    r"(?:<!-- *(?P<kind>given|from):(?P<note>(?:(?!-->).)*)-->\s*)?"
    r"^ *```(?P<language>[\w+]*)\n(?P<code>.*?)^ *```$",
    re.MULTILINE | re.DOTALL,
)
PROGRAM = re.compile(r"^(int main\(|program )", re.MULTILINE)
GAP = re.compile(r"(/\*|//|!)? ?\.\.\. ?(\*/)?")
C_HEADERS = ["math.h", "stdbool.h", "stdint.h", "stdio.h", "stdlib.h", "string.h", "otreg/otreg.h"]
CPP_HEADERS = ["cmath", "cstdio", "iostream", "vector", "otreg/otreg.hpp"]
WARNINGS = ["-Wall", "-Wextra", "-Wno-unused", "-Wno-unused-parameter", "-Werror"]


@dataclass
class Language:
    suffix: str
    compiler: list[str]
    headers: list[str]


LANGUAGES = {
    "c": Language(".c", ["cc", "-std=c11"], C_HEADERS),
    "cpp": Language(".cpp", ["c++", "-std=c++17"], CPP_HEADERS),
    "fortran": Language(".f90", ["gfortran", "-std=f2018"], []),
}
LANGUAGES["c++"] = LANGUAGES["cpp"]


class BadBlock(Exception):
    pass


def run(command: list[str], directory: str = ".") -> str:
    done = subprocess.run(command, cwd=directory, capture_output=True, text=True, timeout=600)
    if done.returncode != 0:
        raise BadBlock(f"{command[0]} gave status {done.returncode}\n{done.stdout}{done.stderr}")
    return done.stdout


def pkg_config(option: str) -> list[str]:
    return shlex.split(run(["pkg-config", option, "otreg"]))


def build(language: Language, code: str, and_run: bool) -> None:
    with tempfile.TemporaryDirectory() as directory:
        source = Path(directory, "block" + language.suffix)
        source.write_text(code, encoding="utf-8")
        command = language.compiler + WARNINGS + pkg_config("--cflags")
        if language.suffix == ".f90":
            command += pkg_config("--variable=fortran_module")
        if and_run:
            run([*command, source.name, *pkg_config("--libs"), "-lm", "-o", "block"], directory)
            run(["./block"], directory)
        else:
            run([*command, "-c", source.name], directory)


def stripped_lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def check_quotation(code: str, path: str) -> None:
    if not (ROOT / path).is_file():
        raise BadBlock(f"there is no {path}")
    original = "\n" + "\n".join(stripped_lines((ROOT / path).read_text(encoding="utf-8"))) + "\n"
    position, passage = 0, "\n"
    for line in stripped_lines(code):
        if GAP.fullmatch(line):
            position, passage = position + len(passage) - 1, "\n"
            continue
        passage += line + "\n"
        position = original.find(passage, position)
        if position < 0:
            raise BadBlock(f"{path} does not go on with: {line}")


def as_function(code: str, given: str) -> str:
    parameters, _, result = (part.strip() for part in given.partition("->"))
    return f"{result or 'void'} block({parameters or 'void'})\n{{\n{code}}}\n"


def check_block(block: re.Match[str], declarations: dict[str, str]) -> None:
    """Checks one block. `declarations` gathers the page's file-scope code, by suffix."""
    language, code = LANGUAGES[block["language"]], block["code"]
    includes = "".join(f"#include <{header}>\n" for header in language.headers)
    before = declarations.get(language.suffix, includes)
    if block["kind"] == "from":
        check_quotation(code, block["note"].strip())
    if PROGRAM.search(code) and "otreg/otreg." in code:
        build(language, code, and_run=True)
    elif block["kind"] == "given":
        build(language, before + as_function(code, block["note"]), and_run=False)
    elif block["kind"] is None:
        build(language, before + code, and_run=bool(PROGRAM.search(code)))
        if not PROGRAM.search(code):
            declarations[language.suffix] = before + code


def main(pages: list[str]) -> int:
    passed = failed = 0
    for page in pages:
        text = Path(page).read_text(encoding="utf-8")
        declarations: dict[str, str] = {}
        for block in BLOCK.finditer(text):
            if block["language"] not in LANGUAGES:
                continue
            try:
                check_block(block, declarations)
                passed += 1
            except BadBlock as fault:
                line = text.count("\n", 0, block.start("code"))
                print(f"{page}:{line}: {fault}", file=sys.stderr)
                failed += 1
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
