# shellcheck shell=bash
# C++ and Fortran programs against the installed library.
source "$(dirname "$0")/../common.sh"

need_packages gfortran
use_installed_library

link_with_otreg g++ -std=c++17 "$root/examples/cpp/centre_of_mass.cpp" -o cpp-example
./cpp-example

for source in examples/fortran/centre_of_mass.f90 tests/fortran/test_module.f90; do
    link_with_otreg gfortran -std=f2018 -fcheck=all "$(pkg-config --variable=fortran_module otreg)" \
        "$root/$source" -o fortran-program
    ./fortran-program
done
