"""Holds the example in the cube against optima that another program found on CGAL's cells."""
import subprocess
import sys

# The flags, J, W, and the most callbacks.
QUICK = [
    ("--cubes 8", 1.017196765131e-03, 1.709968, 70),
    ("--cubes 8 --gradients", 1.017196765131e-03, 1.709968, 70),
    ("--cubes 8 --plate", 1.534684387932e-02, 3.021968, 70),
    ("--cubes 16", 1.039465084010e-03, 1.645837, 70),
]
SLOW = [
    ("--cubes 12 --alpha 1e-4", 1.887565510410e-04, 2.125108, 166),
    ("--cubes 32 --threads 2", 1.057194482704e-03, 1.646500, 70),
]

program, suite = sys.argv[1:]
cases = {"quick": QUICK, "slow": SLOW}[suite]
failed = 0
for flags, objective, cost, callbacks in cases:
    output = subprocess.check_output([program, *flags.split()], text=True)
    found = {line.split()[0]: float(line.split()[1]) for line in output.splitlines()}
    if not (abs(found["J"] / objective - 1) <= 1e-8 and abs(found["W"] - cost) <= 1e-5
            and found["callbacks"] <= callbacks):
        print(f"cube {flags} gives {found}")
        failed += 1
print(f"{len(cases) - failed} passed, {failed} failed")
sys.exit(failed > 0)
