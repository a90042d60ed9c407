# shellcheck shell=bash
# The Debian packages build, pass lintian, install, solve the standard problem, and go again.
source "$(dirname "$0")/../common.sh"

need_packages lintian cmake make libsuitesparse-dev
# The stages before have run the tests.
DEB_BUILD_OPTIONS=nocheck "$root/packaging/build-debs" "$PWD"
lintian --allow-root --display-info --pedantic --fail-on error,warning ./*.changes

trap 'apt_get purge libotreg-dev libotreg1 >/dev/null' EXIT
apt_get install --no-install-recommends ./libotreg{1,-dev}_*.deb >/dev/null
[[ $(pkg-config --variable=prefix otreg) == /usr ]] || fail "pkg-config finds another libotreg"

quietly cmake -S "$root/tests/linking" -B cmake-build
quietly cmake --build cmake-build
cmake-build/two_sites

link_with_otreg cc -I"$root/examples" "$root"/examples/{standard.c,common/*.c,fem/*.c} \
    -lcholmod -lumfpack -o standard
[[ $(ldd standard) == *"=> /"*"lib/$(gcc -print-multiarch)/libotreg.so.1"* ]] ||
    fail "the example does not load the package's library"
./standard --level 6 | tee log
grep -qF 1.19856430 log || fail "J is not the reference value 1.19856430e-3"
