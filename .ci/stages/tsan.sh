# shellcheck shell=bash
# ThreadSanitizer. LLVM's OpenMP tells it of its barriers, through Archer; GNU's does not.
source "$(dirname "$0")/../common.sh"

need_packages "${clang_packages[@]}"
CC=clang CXX=clang++ configure_variant tsan -Db_sanitize=thread -Db_lundef=false \
    -Doptimization=1 -Ddebug=true

OMP_TOOL_LIBRARIES=$(clang -print-resource-dir)/../../libarcher.so
[[ -f $OMP_TOOL_LIBRARIES ]] || fail "there is no $OMP_TOOL_LIBRARIES"
export OMP_TOOL_LIBRARIES TSAN_OPTIONS=halt_on_error=1:ignore_noninstrumented_modules=1
run_suite tsan threads
