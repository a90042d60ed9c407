# shellcheck shell=bash
# The long tests, and those against outside programs.
source "$(dirname "$0")/../common.sh"

need_packages python3-meshio python3-pot python3-scipy python3-vtk9 locales
"$root/scripts/test" --suite slow
