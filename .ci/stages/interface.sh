# shellcheck shell=bash
# The version script, the C++ classes and the Fortran module keep step with the C headers.
source "$(dirname "$0")/../common.sh"

need_packages python3
python3 "$root/scripts/check_interface.py"
