# shellcheck shell=bash
# libotreg-petsc: its tests on 1 to 16 ranks, its header, its ABI, a mismatched pair, and the example.
source "$(dirname "$0")/../common.sh"

need_packages "${test_packages[@]}" petsc-dev openmpi-bin make python3-vtk9
configure "$work/petsc" -Dtests=enabled -Dpetsc=enabled -Dwerror=true
compile "$work/petsc" tests/petsc/test_{diagrams,solves,bad_ranks}
run_tests "$work/petsc" --suite ranks --timeout-multiplier 2
"$root/scripts/abi" --petsc

install_library installed-petsc -Dopenmp=enabled -Dcholmod=enabled -Dpetsc=enabled
read -ra flags < <(pkg-config --cflags otreg-petsc | sed 's/-I\/usr/-isystem \/usr/g')
for language in c c++; do
    gcc -x "$language" -fsyntax-only -Wall -Wextra -Werror "${flags[@]}" - <<<'#include <otreg/petsc.h>'
done

"$root/examples/petsc/check" "$PWD"
/usr/bin/python3 "$root/tests/petsc/read_back.py" 4913 8 cells.vtk cells.pvtk

read -ra flags < <(pkg-config --cflags --libs PETSc otreg)
mpicc -shared -fPIC -DOTR_VERSION='"0.9.0"' -I"$root/lib" "$root"/lib/petsc/*.c "${flags[@]}" -o older.so
if "$root/tests/petsc/on_ranks" 1 env LD_PRELOAD="$PWD/older.so" ./control >log 2>&1; then
    fail "a libotreg-petsc of another release runs"
fi
grep -F 'libotreg-petsc 0.9.0 was not built with this libotreg' log
