# shellcheck shell=bash
# The wheel in FEniCSx from conda-forge: otreg.fenicsx, and both examples.
source "$(dirname "$0")/../common.sh"
source "$root/.ci/conda.sh"
source "$root/.ci/python.sh"

# Gmsh's library loads these, even where it opens no window.
need_packages libgl1 libglu1-mesa
build_distributions
conda_environment fenicsx fenics-dolfinx=0.11 python-gmsh python=3.13 matplotlib-base pip
PATH=$work/fenicsx/bin:$PATH
quietly python -m pip install "$wheel" pytest
quietly python -m pip install --force-reinstall --no-deps "$wheel"
export XDG_CACHE_HOME=$work/fenicsx/cache
run_pytest python "$root/python/tests/fenicsx"
timeout 600 mpiexec --allow-run-as-root --oversubscribe --host localhost:2 -n 2 \
    python -m pytest --quiet -p no:cacheprovider "$root/python/tests/fenicsx/test_spaces.py"
