# Checks the table that the example prints. The integral of 1 + x / 2 over the L is 11 / 4.
function expect(holds, what) { if (!holds) { print "Expected " what ": " $0; bad = 1 } }

# Each awk compares nan and inf in its own way, so they are caught as text.
function finite(text) { return text ~ /^-?[0-9]+(\.[0-9]+)?(e[-+][0-9]+)?$/ }

NR == 1 { expect(finite($3) && $3 == 2.75, "the mass 2.75") }
NR == 3 { cold_diagrams = $5 }
NR >= 3 {
    for (k = 1; k <= 6; k++)
        expect(finite($k), "a finite number in column " k)
    expect($1 > sites, "more sites")
    expect($3 <= 1e-8 * $2, "a certified optimum")
    expect($6 < 1e-5, "a right gradient")
    if (NR == 8) {
        expect(($2 - J) ^ 2 < (1e-2 * J) ^ 2, "J to settle")
        expect($5 < cold_diagrams, "the warm start to save diagrams")
    }
    sites = $1
    J = $2
}
END { expect(NR == 8, "six meshes"); exit bad }
