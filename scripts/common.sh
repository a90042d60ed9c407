# shellcheck shell=bash disable=SC2034
# What the scripts and the CI stages share. Source it.

set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${OTREG_BUILD_DIR:-$root/build}

build_packages=(gcc g++ libc6-dev meson ninja-build pkgconf libopenblas-dev libsuitesparse-dev)
test_packages=("${build_packages[@]}" check libgmp-dev)
bench_packages=(libcgal-dev voro++-dev)

# Idle BLAS threads spin, and would take the cores from ours.
export OPENBLAS_NUM_THREADS=${OPENBLAS_NUM_THREADS:-1}

fail() {
    echo "error: $*" >&2
    exit 1
}

as_root() {
    if [[ $EUID -eq 0 ]]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        fail "there is no sudo; run this as root: $*"
    fi
}

apt_get() {
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y \
        -o DPkg::Lock::Timeout=600 -o Acquire::Retries=5 -o Dpkg::Use-Pty=0 "$@"
}

# Installs those of the Debian packages that are missing.
need_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "Not a Debian system. Going on as if you had: $*" >&2
        return
    fi
    local package missing=()
    for package in "$@"; do
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
            missing+=("$package")
    done
    if [[ ${#missing[@]} -gt 0 ]]; then
        echo "Installing ${missing[*]}" >&2
        # One unreachable source fails the update, though the others may have all we need.
        apt_get update >&2 || true
        apt_get install --no-install-recommends "${missing[@]}" >/dev/null
    fi
}

# Runs a command, and shows its output only if it fails.
quietly() {
    local output status=0
    output=$("$@" 2>&1) || status=$?
    [[ $status -eq 0 ]] || echo "$output" >&2
    return "$status"
}

# configure DIRECTORY [MESON OPTION]...
configure() {
    local again=()
    [[ ! -f $1/build.ninja ]] || again=(--reconfigure)
    quietly meson setup "${again[@]}" "$1" "$root" "${@:2}"
}

# compile DIRECTORY [TARGET]...
compile() {
    echo "Building in $1" >&2
    quietly ninja -C "$1" ${OTREG_JOBS:+-j "$OTREG_JOBS"} "${@:2}"
}

# run_tests DIRECTORY [MESON TEST ARGUMENT]...
# No test is timed: the limit only ends one that hangs.
run_tests() {
    local status=0 log=$1/meson-logs/testlog.json
    rm -f "$log"
    OMP_WAIT_POLICY=passive meson test -C "$1" --no-rebuild --print-errorlogs \
        --timeout-multiplier 20 ${OTREG_JOBS:+--num-processes "$OTREG_JOBS"} "${@:2}" || status=$?
    python3 "$root/scripts/count_tests.py" "$log" || status=$?
    return "$status"
}
