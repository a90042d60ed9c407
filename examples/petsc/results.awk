# Checks the results on 1, 2 and 4 ranks. The finite elements of the other examples give
# J = 1.20079e-3 on a fine mesh, and Theta is negative semidefinite.
function differ(a, b, tolerance) { return (a - b) ^ 2 > (tolerance * b) ^ 2 }

# Each awk compares nan and inf in its own way, so they are caught as text.
function number(text) { if (text !~ /^-?[0-9]\.[0-9]+e[-+][0-9]+$/) bad = 1; return text + 0 }

$3 == "J" { J[++n] = number($4) }
$3 ~ /Theta/ { response[++m] = number($4) }
END {
    bad = bad || n != 3 || m != 3 || differ(J[1], 1.20079e-3, 1e-2) || response[1] >= 0
    for (k = 2; k <= 3; k++)
        bad = bad || differ(J[k], J[1], 1e-9) || differ(response[k], response[1], 1e-5)
    print bad ? "These results are wrong." : "All ranks agree."
    exit bad
}
