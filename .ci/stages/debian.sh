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
