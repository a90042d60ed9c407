"""Sums Meson's test log over the cases inside each program. Fails unless all ran and passed."""

import json
import re
import sys
from pathlib import Path

CHECK_TOTALS = re.compile(r"Checks: (\d+), Failures: (\d+), Errors: (\d+)")


def count(output: str, succeeded: bool) -> tuple[int, int]:
    """The cases of one program that passed and failed. Without Check it is a single case."""
    totals = CHECK_TOTALS.search(output)
    if not totals:
        return (1, 0) if succeeded else (0, 1)
    cases, failures, errors = map(int, totals.groups())
    return cases - failures - errors, max(failures + errors, 0 if succeeded else 1)


def main(log: Path) -> int:
    lines = log.read_text(encoding="utf-8").splitlines() if log.exists() else []
    counts = [count(run.get("stdout", ""), run["result"] == "OK") for run in map(json.loads, lines)]
    passed = sum(pair[0] for pair in counts)
    failed = sum(pair[1] for pair in counts)
    print(f"{passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
