# shellcheck shell=bash
# AddressSanitizer with UndefinedBehaviorSanitizer.
source "$(dirname "$0")/../common.sh"

flags='-fsanitize=float-cast-overflow -fno-sanitize-recover=all'
build_variant asan -Db_sanitize=address,undefined -Doptimization=1 -Ddebug=true -Dc_args="$flags"
run_quick_tests asan
