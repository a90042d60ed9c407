# shellcheck shell=bash disable=SC2034
# What the stages share. Each starts in an empty directory outside the checkout.

work=${OTREG_CI_DIR:?run a stage as: .ci/run STAGE}
export OTREG_BUILD_DIR=$work/default
# shellcheck source=scripts/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/common.sh"

# llvm has the symbolizer, which turns a report's addresses into lines.
clang_packages=(clang libomp-dev libclang-rt-dev llvm)
export UBSAN_OPTIONS=print_stacktrace=1:halt_on_error=1

# configure_variant NAME [MESON OPTION]...: sets up $work/NAME, with everything enabled.
configure_variant() {
    need_packages "${test_packages[@]}"
    configure "$work/$1" -Dtests=enabled -Dexamples=enabled -Dopenmp=enabled -Dcholmod=enabled \
        "${@:2}"
}

build_variant() {
    configure_variant "$@"
    compile "$work/$1"
}

# run_suite NAME SUITE: builds only the programs of that suite, and runs them.
run_suite() {
    local programs
    need_packages jq
    mapfile -t programs < <(meson introspect --tests "$work/$1" | jq -r --arg suite "otreg:$2" \
        '.[] | select(.suite | index($suite)) | .cmd[-1]')
    programs=("${programs[@]#"$work/$1/"}")
    compile "$work/$1" "${programs[@]}"
    run_tests "$work/$1" --suite "$2"
}

run_quick_tests() {
    run_tests "$work/$1" --no-suite slow "${@:2}"
}

# install_library NAME [MESON OPTION]...: installs the library alone, and points build tools to it.
install_library() {
    local prefix=$work/$1-prefix
    need_packages "${build_packages[@]}"
    configure "$work/$1" --prefix "$prefix" --libdir lib -Dtests=disabled -Dexamples=disabled \
        "${@:2}"
    compile "$work/$1"
    rm -rf "$prefix"
    quietly meson install -C "$work/$1" --no-rebuild
    use_prefix "$prefix"
}

use_prefix() {
    export PKG_CONFIG_PATH=$1/lib/pkgconfig CMAKE_PREFIX_PATH=$1 LD_LIBRARY_PATH=$1/lib
}

use_installed_library() {
    install_library installed -Dopenmp=enabled -Dcholmod=enabled
}

# link_with_otreg COMPILER [ARGUMENT]...: as a user would, by pkg-config.
link_with_otreg() {
    # shellcheck disable=SC2046 # a list of flags
    "$@" -O2 -Wall -Wextra -Werror $(pkg-config --cflags --libs otreg) -lm
}
