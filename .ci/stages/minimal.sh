# shellcheck shell=bash
# Without OpenMP and CHOLMOD.
source "$(dirname "$0")/../common.sh"

build_variant minimal --werror -Dopenmp=disabled -Dcholmod=disabled
needed=$(readelf -d "$work/minimal/lib/libotreg.so")
if grep -E 'omp|cholmod' <<<"$needed"; then
    fail "the library still links what was disabled"
fi
run_quick_tests minimal
