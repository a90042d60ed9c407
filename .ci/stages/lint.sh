# shellcheck shell=bash
# clang-format, clang-tidy, flake8, mypy and shellcheck, on every file.
source "$(dirname "$0")/../common.sh"

"$root/scripts/lint"
