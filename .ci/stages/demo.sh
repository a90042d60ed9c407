# shellcheck shell=bash
# The README's first command, and the paper's figures on coarse meshes.
source "$(dirname "$0")/../common.sh"

"$root/scripts/demo"
"$root/scripts/paper" --max-level 4 --output "$PWD/paper"
