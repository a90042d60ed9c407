"""Has cffi turn the public headers into the module _otreg_ffi.

usage: generate_ffi.py LIBRARY PETSC-LIBRARY OUTPUT HEADER...
PETSC-LIBRARY is empty if there is none. Each header may need only those before it.
"""

import re
import sys
from pathlib import Path

import cffi

FOR_THE_COMPILER = re.compile(r'^#.*|^extern "C" \{$|^\}$|OTREG_API', re.MULTILINE)


def main(library: str, petsc_library: str, output: str, *headers: str) -> None:
    ffi = cffi.FFI()
    for header in headers:
        ffi.cdef(FOR_THE_COMPILER.sub("", Path(header).read_text(encoding="utf-8")))
    forwarders = Path(__file__).with_name("lapack.c").read_text(encoding="utf-8")
    routines = re.findall(r"\*otr_scipy_(\w+);", forwarders)
    ffi.cdef("".join(f"extern void *otr_scipy_{name};" for name in routines))
    # Its parameters depend on the MPI, and are given at the call.
    ffi.cdef("void otreg_transport_create_distributed(void);")
    ffi.set_source("_otreg_ffi", None)
    ffi.emit_python_code(output)
    with open(output, "a", encoding="utf-8") as module:
        module.write(f"LIBRARY = {library!r}\nPETSC_LIBRARY = {petsc_library!r}\n"
                     f"SCIPY_ROUTINES = {routines!r}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
