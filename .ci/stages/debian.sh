# shellcheck shell=bash
# The Debian packages build, pass lintian, install, solve the standard problem, and go again.
source "$(dirname "$0")/../common.sh"

need_packages lintian cmake make libsuitesparse-dev openmpi-bin
# The stages before have run the tests.
DEB_BUILD_OPTIONS=nocheck "$root/packaging/build-debs" "$PWD"
lintian --allow-root --display-info --pedantic --fail-on error,warning ./*.changes

trap 'apt_get purge libotreg{,-petsc}{1,-dev} >/dev/null' EXIT
apt_get install --no-install-recommends ./libotreg{,-petsc}{1,-dev}_*.deb >/dev/null
[[ $(pkg-config --variable=prefix otreg) == /usr ]] || fail "pkg-config finds another libotreg"

quietly cmake -S "$root/tests/linking" -B cmake-build
quietly cmake --build cmake-build
cmake-build/two_sites

quietly cmake -S "$root/tests/linking/petsc" -B cmake-petsc
quietly cmake --build cmake-petsc
read -ra flags < <(pkg-config --cflags --libs otreg-petsc)
cc "$root/tests/linking/petsc/strips.c" "${flags[@]}" -o strips
for program in cmake-petsc/strips ./strips; do
    "$root/tests/petsc/on_ranks" 2 "$program"
done

link_with_otreg cc -I"$root/examples" "$root"/examples/{standard.c,common/*.c,fem/*.c} \
    -lcholmod -lumfpack -o standard
[[ $(ldd standard) == *"=> /"*"lib/$(gcc -print-multiarch)/libotreg.so.1"* ]] ||
    fail "the example does not load the package's library"
./standard --level 6 | tee log
grep -qF 1.19856430 log || fail "J is not the reference value 1.19856430e-3"
