# shellcheck shell=bash
# The checks of the PETSc and deal.II examples can fail: they refuse what is not finite.
source "$(dirname "$0")/../common.sh"

# expect_refusals EXAMPLE NUMBER...: its check takes the table on the standard input, but not with
# any of these numbers replaced by one that is not finite.
expect_refusals() {
    local table number bad check=(awk -f "$root/examples/$1/results.awk")
    table=$(cat)
    quietly "${check[@]}" <<<"$table"
    for number in "${@:2}"; do
        for bad in nan -nan inf -inf; do
            if "${check[@]}" <<<"${table/"$number"/$bad}" >/dev/null; then
                fail "the check of $1 takes $bad for $number"
            fi
        done
    done
}

expect_refusals dealii 2.75 1.300e-03 1.006e-03 6.0e-15 6.0e-09 <<END
prior mass 2.75
sites J gap callbacks diagrams gradient error
100 1.500e-03 1.0e-15 40 20 1.0e-09
200 1.400e-03 2.0e-15 30 10 2.0e-09
300 1.300e-03 3.0e-15 30 10 3.0e-09
400 1.200e-03 4.0e-15 30 10 4.0e-09
500 1.005e-03 5.0e-15 30 10 5.0e-09
600 1.006e-03 6.0e-15 30 10 6.0e-09
END
expect_refusals petsc 1.2000e-03 1.2e-03 1.20e-03 1.200e-03 -4.0e+00 -4.00e+00 -4.000e+00 <<END
ranks 1: J 1.2000e-03
ranks 1: J 1.2e-03
ranks 1: v'Theta*v -4.0e+00
ranks 2: J 1.20e-03
ranks 2: v'Theta*v -4.00e+00
ranks 4: J 1.200e-03
ranks 4: v'Theta*v -4.000e+00
END
