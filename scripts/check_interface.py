"""Checks that the version script, the C++ classes and the Fortran module match the C headers."""

import re
import sys
from collections.abc import Iterator, Mapping

from c_interface import HEADERS, ROOT, Interface, Signature, read_interface

# C++ calls the first two as they are, and has exceptions in place of the third.
NOT_WRAPPED = {"otreg_version", "otreg_status_name", "otreg_solver_get_callback_code"}

FORTRAN_TYPES = {
    "char": "character(kind=c_char)",
    "double": "real(c_double)",
    "int": "integer(c_int)",
    "int32_t": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)",
}
PROCEDURE = re.compile(r"(function|subroutine) (otreg_\w+)\(([^)]*)\) bind\(c\)\n(.*?)end \1", re.S)


def differences(what: str, expected: Mapping[str, object],
                found: Mapping[str, object]) -> Iterator[str]:
    for name in sorted(expected.keys() | found.keys()):
        if name not in found:
            yield f"{what} lacks {name}"
        elif name not in expected:
            yield f"{what} has {name}, which the headers do not declare"
        elif found[name] != expected[name]:
            yield f"{what} has {name} as\n    {found[name]}\n  and not as\n    {expected[name]}"


def check_version_script(interface: Interface) -> Iterator[str]:
    listed = re.findall(r"^ +(otreg_\S*);", (ROOT / "lib/otreg.map").read_text(), re.MULTILINE)
    return differences("lib/otreg.map", dict.fromkeys(interface.functions), dict.fromkeys(listed))


def check_cpp(interface: Interface) -> Iterator[str]:
    text = "".join(path.read_text(encoding="utf-8") for path in HEADERS.glob("cpp/*.hpp"))
    used = set(re.findall(r"otreg_\w+", re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)))
    for name in sorted(interface.functions.keys() - used - NOT_WRAPPED):
        yield f"otreg.hpp does not wrap {name}"


def fortran_type(c_type: str) -> str:
    """How Fortran must declare a parameter of this C type."""
    base, stars = c_type.removeprefix("const ").rstrip(" *"), c_type.count("*")
    if base.endswith("_fn"):
        return f"procedure({base})"
    if stars == 0:  # our only types that are passed by value are enumerations
        return FORTRAN_TYPES.get("int" if base.startswith("otreg_") else base, base) + ", value"
    if stars == 2:
        return "type(c_ptr), intent(out)"
    if base == "void" or base.startswith("otreg_"):
        return "type(c_ptr), value"
    intent = "in" if c_type.startswith("const") else "out"
    return f"{FORTRAN_TYPES.get(base, base)}, intent({intent})"


def in_fortran(function: Signature) -> Signature:
    result = "type(c_ptr)" if "*" in function.result else fortran_type(function.result)
    return Signature("" if function.result == "void" else result.removesuffix(", value"),
                     [(fortran_type(kind), name) for kind, name in function.parameters])


def read_procedure(name: str, parameters: str, body: str) -> Signature:
    declared = {}
    for kind, names in re.findall(r"^ *(.*?) :: (.*)$", body, re.MULTILINE):
        kind = kind.replace(", optional", "").replace("inout", "out")
        declared.update(dict.fromkeys(re.findall(r"\w+", re.sub(r"\(.*?\)", "", names)), kind))
    return Signature(declared.get(name, ""),
                     [(declared.get(each, ""), each) for each in re.findall(r"\w+", parameters)])


def check_fortran(interface: Interface) -> Iterator[str]:
    text = re.sub(r" *!.*", "", (HEADERS / "otreg.f90").read_text(encoding="utf-8"))
    text = re.sub(r"&\s*", "", text)
    declared = interface.functions | interface.callbacks
    yield from differences(
        "otreg.f90", {name: in_fortran(function) for name, function in declared.items()},
        {name: read_procedure(name, *rest) for _, name, *rest in PROCEDURE.findall(text)})
    constants = re.findall(r"enumerator :: (\w+) = (-?\d+)", text)
    yield from differences(
        "otreg.f90", interface.constants, {name: int(value) for name, value in constants})


def main() -> int:
    interface = read_interface()
    faults = [*check_version_script(interface), *check_cpp(interface), *check_fortran(interface)]
    print("\n".join(faults) or f"In step: {len(interface.functions)} functions, "
          f"{len(interface.callbacks)} callbacks and {len(interface.constants)} constants")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
