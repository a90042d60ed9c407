# shellcheck shell=bash
# The library exports what the headers declare, and breaks nothing in the baseline.
source "$(dirname "$0")/../common.sh"

"$root/scripts/abi"
