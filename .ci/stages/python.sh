# shellcheck shell=bash
# The wheel, outside the checkout: what it links, its tests on NumPy 2, and its types.
# scripts/test has run the tests on Debian's NumPy 1.
source "$(dirname "$0")/../common.sh"
source "$root/.ci/python.sh"

build_distributions
new_venv venv "${wheel}[test]" 'numpy >= 2' mypy==2.5.0 scipy-stubs types-{shapely,tqdm}

needed=$(readelf -d venv/lib/python*/site-packages/otreg/_libotreg.so)
if grep -E 'blas|lapack|cholmod|python' <<<"$needed"; then
    fail "the wheel links what its users need not have"
fi
run_pytest venv/bin/python "$root/python/tests"
venv/bin/mypy --config-file "$root/.mypy.ini" --strict "$root/python/otreg"
