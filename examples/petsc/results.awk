# Checks the results on 1, 2 and 4 ranks against the serial J, which comes first. Theta is negative
# semidefinite.
function differ(a, b, tolerance) { return (a - b) ^ 2 > (tolerance * b) ^ 2 }

# Each awk compares nan and inf in its own way, so they are caught as text.
function number(text) { if (text !~ /^-?[0-9]\.[0-9]+e[-+][0-9]+$/) bad = 1; return text + 0 }

$3 == "J" { J[++n] = number($4) }
$3 ~ /Theta/ { response[++m] = number($4) }
END {
    bad = bad || n != 4 || m != 3 || J[1] <= 0 || response[1] >= 0
    for (k = 1; k <= 3; k++)
        bad = bad || differ(J[k + 1], J[1], 1e-9) || differ(response[k], response[1], 1e-5)
    print bad ? "These results are wrong." : "All ranks agree."
    exit bad
}
