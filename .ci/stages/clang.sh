# shellcheck shell=bash
# clang without a warning, the benchmarks included.
source "$(dirname "$0")/../common.sh"

need_packages clang libomp-dev "${bench_packages[@]}"
CC=clang CXX=clang++ build_variant clang --werror -Dbench=true
run_quick_tests clang

# Not for its times: it fails if our cells differ from CGAL's.
"$work/clang/bench/diagrams" --sizes 1e4 --repeats 1 --level 4
