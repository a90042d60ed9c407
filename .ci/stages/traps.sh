# shellcheck shell=bash
# The quick tests with floating-point traps on, as in a host's debug mode.
source "$(dirname "$0")/../common.sh"

OTREG_TEST_TRAPS=1 "$root/scripts/test" --no-suite slow --no-suite python --no-suite internal
