# shellcheck shell=bash disable=SC2154
# For the stages that need what Debian lacks. Source it after common.sh.

# conda_environment NAME PACKAGE...: makes $work/NAME from conda-forge, unless it is there.
conda_environment() {
    [[ ! -f $work/$1/complete ]] || return 0
    command -v micromamba >/dev/null || fail "this stage needs micromamba on the PATH"
    rm -rf "${work:?}/$1"
    quietly micromamba create --yes --prefix "$work/$1" --override-channels \
        --channel conda-forge "${@:2}"
    touch "$work/$1/complete"
}
