# shellcheck shell=bash
# Each way of installing the Python package, on NumPy 1. All but the checkout take the last commit.
source "$(dirname "$0")/../common.sh"
source "$root/.ci/python.sh"

build_distributions
new_venv venv 'numpy < 2' scipy cffi tqdm pytest

# check_install WAY LIBRARY PIP-ARGUMENT...: the package passes tests, with that library loaded.
check_install() {
    echo "$1"
    quietly venv/bin/pip install --no-cache-dir "${@:3}"
    venv/bin/python -c 'import otreg; print(open("/proc/self/maps").read())' >maps
    grep -qF "$2" maps || fail "the package does not load $2"
    run_pytest venv/bin/python "$root/python/tests/test_minimize.py"
    quietly venv/bin/pip uninstall --yes otreg
}

# The wheel has tried the optimiser, which takes most of the time.
quick=-Csetup-args=-Doptimization=0
quietly venv/bin/pip install 'pip >= 23.1'
bundled=site-packages/otreg/_libotreg.so
check_install "The wheel" $bundled "$wheel"
without_dev_packages check_install "The sdist" $bundled $quick "$sdist"
without_dev_packages check_install "The checkout" $bundled $quick "$root"
without_dev_packages check_install "Git" $bundled $quick \
    "git+file://$root@$(git -C "$root" rev-parse HEAD)"

use_installed_library
check_install "Against the installed library" "$work/installed-prefix/lib/libotreg.so.1" \
    -Csetup-args=-Dpython=system "$root"
