# shellcheck shell=bash
# The code in the manual compiles, and the site has every public symbol and no warning.
source "$(dirname "$0")/../common.sh"

need_packages gfortran
use_installed_library
python3 "$root/scripts/check_docs.py" "$root/README.md" "$root"/docs/*.md
"$root/scripts/site"
