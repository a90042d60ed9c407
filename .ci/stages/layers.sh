# shellcheck shell=bash
# Includes in lib/ run one way, and the check notices each kind that does not.
source "$(dirname "$0")/../common.sh"

need_packages python3
python3 "$root/scripts/check_includes.py"

# expect_fault FILE HEADER MESSAGE
expect_fault() {
    rm -rf lib
    cp -r "$root/lib" lib
    echo "#include $2" >>"lib/$1"
    ! python3 "$root/scripts/check_includes.py" lib >faults || fail "$1 may include $2"
    grep -q "$3" faults || fail "for $2 in $1, the check says: $(cat faults)"
}

expect_fault base/error.c '"transport/transport.h"' 'not below it'
expect_fault match/match.c '"dim2/predicates/point.h"' 'not below it'
expect_fault dim2/predicates/point.h '"dim2/priors/prior.h"' 'not below it'
expect_fault linalg/sddm.c '"linalg/sparse.h"' 'include each other'
expect_fault transport/transport.c '<mpi.h>' 'does not link MPI'
