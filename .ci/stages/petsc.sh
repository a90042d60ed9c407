# shellcheck shell=bash
# The PETSc example against the installed library, on 1, 2 and 4 ranks.
source "$(dirname "$0")/../common.sh"

need_packages petsc-dev openmpi-bin make
use_installed_library
"$root/examples/petsc/check" "$PWD"
