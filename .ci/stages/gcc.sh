# shellcheck shell=bash
# gcc without a warning, for this very processor: fused multiply-add must not break the predicates.
source "$(dirname "$0")/../common.sh"

build_variant gcc --werror -Dc_args=-march=native
run_quick_tests gcc
