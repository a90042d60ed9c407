# shellcheck shell=bash
# A brief run of libFuzzer.
source "$(dirname "$0")/../common.sh"

need_packages "${test_packages[@]}" "${clang_packages[@]}"
CC=clang CXX=clang++ configure "$work/fuzz" -Dfuzz=true -Dtests=enabled -Dexamples=disabled \
    -Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1 -Ddebug=true \
    -Dc_args=-fsanitize=fuzzer-no-link
compile "$work/fuzz" tests/fuzz/fuzz

# Nothing here depends on the clock or on addresses, so a commit always meets the same inputs.
mkdir corpus
runs=30000
quietly "$work/fuzz/tests/fuzz/fuzz" -seed=1 -runs=$runs -reload=0 -use_cmp=0 -use_memmem=0 \
    -entropic=0 -len_control=0 -max_len=512 -timeout=120 corpus
echo "No fault in $runs inputs, of which $(find corpus -type f | wc -l) reached new code"
