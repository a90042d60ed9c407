# shellcheck shell=bash
# The reference BLAS and LAPACK, which check their arguments, in place of OpenBLAS.
source "$(dirname "$0")/../common.sh"

need_packages libblas3 liblapack3
build_variant default

libraries=/usr/lib/$(gcc -print-multiarch)
export LD_LIBRARY_PATH=$libraries/blas:$libraries/lapack
loaded=$(ldd "$build/lib/libotreg.so")
if [[ $loaded == *openblas* || $loaded != *"$libraries/blas/"* ]]; then
    fail "the reference BLAS is not the one that is loaded: $loaded"
fi
run_quick_tests default
