# shellcheck shell=bash disable=SC2034,SC2154
# For the stages that install the Python package. Source it after common.sh.

export PIP_DISABLE_PIP_VERSION_CHECK=1

# new_venv NAME [REQUIREMENT]...: makes a fresh environment in the current directory.
new_venv() {
    need_packages python3-venv
    /usr/bin/python3 -m venv "$1"
    [[ $# -eq 1 ]] || quietly "$1/bin/pip" install --no-compile "${@:2}"
}

# without_dev_packages COMMAND...: pkg-config and CMake find nothing, as on a user's machine.
without_dev_packages() {
    PKG_CONFIG_LIBDIR=/nonexistent PKG_CONFIG_PATH='' CMAKE=/bin/false "$@"
}

# Sets $sdist and $wheel, which is built from it. Both are of the last commit, and are built once.
build_distributions() {
    local dist
    need_packages gcc libc6-dev git
    dist=$work/python-dist/$(git -C "$root" rev-parse HEAD)
    if ! compgen -G "$dist/*.whl" >/dev/null; then
        echo "Building the sdist, and a wheel from it" >&2
        new_venv builder build
        without_dev_packages quietly builder/bin/python -m build --outdir "$dist" "$root"
    fi
    sdist=$(echo "$dist"/otreg-*.tar.gz)
    wheel=$(echo "$dist"/otreg-*.whl)
}

# run_pytest PYTHON [ARGUMENT]...
run_pytest() {
    OMP_WAIT_POLICY=passive "$1" -m pytest --quiet -p no:cacheprovider "${@:2}"
}
