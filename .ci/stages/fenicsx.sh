# shellcheck shell=bash
# The package in FEniCSx from conda-forge, built with its PETSc: on one rank, and on two.
source "$(dirname "$0")/../common.sh"
source "$root/.ci/conda.sh"
source "$root/.ci/python.sh"

# Gmsh's library loads these, even where it opens no window.
need_packages libgl1 libglu1-mesa
conda_environment fenicsx fenics-dolfinx=0.11 python-gmsh python=3.13 matplotlib-base pip
export PATH=$work/fenicsx/bin:$PATH XDG_CACHE_HOME=$work/fenicsx/cache
quietly python -m pip install "$root" pytest -Csetup-args={-Dpetsc=enabled,-Doptimization=1}

tests=$root/python/tests/fenicsx
run_pytest python "$tests"/test_{examples,spaces}.py
# The limit only ends a deadlock.
timeout 900 "$root/tests/petsc/on_ranks" 2 \
    python -m pytest --quiet --color=no -p no:cacheprovider "$tests"/test_{ranks,spaces}.py
