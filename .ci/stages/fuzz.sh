# shellcheck shell=bash
# A minute of libFuzzer. The seed is fixed, so that CI does not fail by luck; run it longer by hand.
source "$(dirname "$0")/../common.sh"

need_packages "${test_packages[@]}" "${clang_packages[@]}"
CC=clang CXX=clang++ configure "$work/fuzz" -Dfuzz=true -Dtests=enabled -Dexamples=disabled \
    -Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1 -Ddebug=true \
    -Dc_args=-fsanitize=fuzzer-no-link
compile "$work/fuzz" tests/fuzz/fuzz

mkdir corpus
quietly "$work/fuzz/tests/fuzz/fuzz" -seed=1 -max_total_time=60 -max_len=512 -timeout=60 corpus
echo "No fault in a minute; $(find corpus -type f | wc -l) inputs reached new code"
