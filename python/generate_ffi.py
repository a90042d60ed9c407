"""Has cffi turn the public headers into the module _otreg_ffi.

usage: generate_ffi.py LIBRARY OUTPUT HEADER...
Each header may need only those before it.
"""

import re
import sys
from pathlib import Path

import cffi

FOR_THE_COMPILER = re.compile(r'^#.*|^extern "C" \{$|^\}$|OTREG_API', re.MULTILINE)


def main(library: str, output: str, *headers: str) -> None:
    ffi = cffi.FFI()
    for header in headers:
        ffi.cdef(FOR_THE_COMPILER.sub("", Path(header).read_text(encoding="utf-8")))
    ffi.cdef("extern void *otr_scipy_dgesv, *otr_scipy_dppsv, *otr_scipy_dspev;")
    ffi.set_source("_otreg_ffi", None)
    ffi.emit_python_code(output)
    with open(output, "a", encoding="utf-8") as module:
        module.write(f"LIBRARY = {library!r}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
