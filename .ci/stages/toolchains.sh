# shellcheck shell=bash
# The build on machines as people have them: careless flags, a second SuiteSparse, linked folders.
source "$(dirname "$0")/../common.sh"
source "$root/.ci/conda.sh"

need_packages "${test_packages[@]}" cmake make
conda_environment suitesparse 'suitesparse=7'
conda=$work/suitesparse

# expect_conda_cholmod BUILD: its header and its library are both the environment's.
expect_conda_cholmod() {
    local flags
    flags=$(ninja -C "$1" -t commands examples/minimal)
    [[ $flags == *"$conda/include/suitesparse"* && $flags == *"$conda/lib/libcholmod"* ]] ||
        fail "$1 does not take CHOLMOD from $conda"
}

echo "SuiteSparse 7 by CMake"
CMAKE_PREFIX_PATH=$conda configure by-cmake -Dcholmod=enabled -Dexamples=enabled -Dtests=disabled
expect_conda_cholmod by-cmake

echo "The header of SuiteSparse 7 with the library of 5"
if CFLAGS=-I$conda/include configure mixed -Dcholmod=enabled 2>log; then
    fail "the build accepts them"
fi
grep -F 'cholmod.h is of version' log

echo "SuiteSparse 7 by pkg-config, with -Ofast"
CFLAGS='-Ofast -ffast-math -funsafe-math-optimizations' PKG_CONFIG_PATH=$conda/lib/pkgconfig \
    configure careless --werror --prefix /usr --libdir lib -Dcholmod=enabled -Dexamples=enabled \
    -Dtests=enabled -Dpetsc=disabled
expect_conda_cholmod careless
compile careless lib/libotreg.a examples/standard tests/host/test_memory
careless/examples/standard --level 4 | grep -F 1.16410133
careless/tests/host/test_memory
cc "$root/tests/linking/subnormals.c" -I"$root/include" -Lcareless/lib -lotreg -o subnormals
LD_LIBRARY_PATH=careless/lib ./subnormals || fail "the library switches its host to flush-to-zero"

# find_package_in PREFIX
find_package_in() {
    rm -rf cmake-build
    quietly cmake -S "$root/tests/linking" -B cmake-build -Dotreg_DIR="$1/lib/cmake/otreg" \
        -DCMAKE_EXE_LINKER_FLAGS="-Wl,-rpath-link,$conda/lib"
    quietly cmake --build cmake-build
    LD_LIBRARY_PATH=$conda/lib cmake-build/two_sites
}

echo "find_package through /lib, a link to usr/lib"
quietly meson install -C careless --no-rebuild --destdir "$PWD/system"
ln -s usr/lib system/lib
find_package_in "$PWD/system"

echo "find_package where the prefix's lib is a link to another disk"
mkdir disk
mv system/usr/lib disk
ln -s "$PWD/disk/lib" system/usr/lib
find_package_in "$PWD/system/usr"
