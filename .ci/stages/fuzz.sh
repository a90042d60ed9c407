# shellcheck shell=bash
# A brief run of libFuzzer.
source "$(dirname "$0")/../common.sh"

need_packages "${test_packages[@]}" "${clang_packages[@]}"
CC=clang CXX=clang++ configure "$work/fuzz" -Dfuzz=true -Dtests=enabled -Dexamples=disabled \
    -Db_sanitize=address,undefined -Db_lundef=false -Doptimization=1 -Ddebug=true \
    -Dc_args=-fsanitize=fuzzer-no-link
compile "$work/fuzz" tests/fuzz/fuzz tests/dim3/fuzz

# fuzz TARGET RUNS LENGTH
# Nothing here depends on the clock or on addresses, so a commit always meets the same inputs.
fuzz() {
    local corpus
    corpus=$(mktemp -d -p .)
    quietly "$work/fuzz/tests/$1/fuzz" -seed=1 -runs="$2" -reload=0 -use_cmp=0 -use_memmem=0 \
        -entropic=0 -len_control=0 -max_len="$3" -timeout=120 "$corpus" || return
    echo "No fault in $2 inputs, of which $(find "$corpus" -type f | wc -l) reached new code"
}

fuzz fuzz 30000 512 &
status=0
fuzz dim3 3000 384 || status=$?
wait $!
exit "$status"
