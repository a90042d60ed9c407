# shellcheck shell=bash
# The README's first command.
source "$(dirname "$0")/../common.sh"

"$root/scripts/demo"
