# shellcheck shell=bash
# The programs of release 1.0, built as it built them, run on today's library.
source "$(dirname "$0")/../common.sh"

release=ae19e031b520a78e609cb8dfb8ea6c4d6b2edf66

need_packages "${test_packages[@]}" git gfortran
mkdir source
git -C "$root" archive "$release" | tar -x -C source
# The old library is only linked against, so it need not be optimised.
quietly meson setup old source -Dtests=enabled -Dexamples=enabled -Ddefault_library=shared \
    -Doptimization=0
programs=(minimal depots stipple standard convection subdomain nonconvex newton_system alpha_sweep
    coarse_to_fine)
compile old "${programs[@]/#/examples/}" tests/cpp/test_cpp
link=(-Lold/lib -lotreg "-Wl,-rpath,$PWD/old/lib")
g++ -std=c++17 -Isource/include source/examples/cpp/centre_of_mass.cpp "${link[@]}" -o cpp-example
for source in examples/fortran/centre_of_mass tests/fortran/test_module; do
    gfortran source/include/otreg/otreg.f90 "source/$source.f90" "${link[@]}" -o "${source##*/}"
done

use_installed_library
rm -r old/lib
ldd old/examples/standard | grep -F "$LD_LIBRARY_PATH/libotreg.so.1"

python3 source/tests/paper/test_examples.py "$PWD/old/examples"
python3 source/tests/match/check_examples.py "$PWD/old/examples"
for program in old/tests/cpp/test_cpp ./cpp-example ./centre_of_mass ./test_module; do
    "$program"
done
