# shellcheck shell=bash
# An outside program solves a problem, linked in each of the ways that we offer.
source "$(dirname "$0")/../common.sh"

need_packages cmake make git xz-utils
cp -r "$root/tests/linking" program

# check_program WAY PROGRAM shared|static
check_program() {
    local kind=static
    [[ $(readelf -d "$2") != *libotreg.so.1* ]] || kind=shared
    [[ $kind == "$3" ]] || fail "$1: the link is $kind, not $3"
    echo -n "$1: "
    "$2"
}

# check_cmake WAY shared|static
check_cmake() {
    rm -rf cmake-build
    quietly cmake -S program -B cmake-build
    quietly cmake --build cmake-build
    check_program "$1" cmake-build/two_sites "$2"
}

use_installed_library
link_with_otreg cc program/two_sites.c -o shared
check_program pkg-config ./shared shared
read -ra flags < <(pkg-config --static --cflags --libs otreg)
cc program/two_sites.c "${flags[@]/#-lotreg/-l:libotreg.a}" -o archive
check_program 'pkg-config --static' ./archive static

cp -a "$CMAKE_PREFIX_PATH" moved
use_prefix "$PWD/moved"
check_cmake 'CMake, moved installation' shared
grep -qF "$PWD/moved/lib/libotreg.so" cmake-build/CMakeFiles/two_sites.dir/link.txt ||
    fail "CMake did not follow the installation"
unset PKG_CONFIG_PATH CMAKE_PREFIX_PATH LD_LIBRARY_PATH

# The remaining ways start from the last commit.
mkdir program/subprojects
printf '[wrap-git]\nurl = file://%s\nrevision = %s\n\n[provide]\ndependency_names = otreg\n' \
    "$root" "$(git -C "$root" rev-parse HEAD)" >program/subprojects/otreg.wrap
quietly meson setup meson-build program --force-fallback-for=otreg
compile meson-build two_sites
check_program 'Meson subproject' meson-build/two_sites shared

quietly meson dist -C "$work/installed" --no-tests --allow-dirty
mkdir release
tar -xf "$work"/installed/meson-dist/otreg-*.tar.xz -C release --strip-components 1
rm -rf "$work/release"
root=$PWD/release install_library release -Ddefault_library=static -Dcholmod=disabled
read -ra flags < <(pkg-config --static --cflags --libs otreg)
quietly cc -static program/two_sites.c "${flags[@]}" -o static
check_program 'Tarball, without CHOLMOD, cc -static' ./static static
check_cmake 'Tarball, CMake with the archive' static
