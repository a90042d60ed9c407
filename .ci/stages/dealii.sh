# shellcheck shell=bash
# The deal.II example against the installed library.
source "$(dirname "$0")/../common.sh"

need_packages libdeal.ii-dev cmake make
use_installed_library
"$root/examples/dealii/check" "$PWD"
