# shellcheck shell=bash
# The README's test command.
source "$(dirname "$0")/../common.sh"

"$root/scripts/test"
