"""Sums Meson's test log over the cases inside each program. Fails unless all ran and passed."""

import json
import re
import sys
from pathlib import Path

CHECK_TOTALS = re.compile(r"Checks: (\d+), Failures: (\d+), Errors: (\d+)")
PYTEST_TOTALS = re.compile(r"^\d+ (?:passed|failed).* in [\d.]+s", re.MULTILINE)


def count(output: str, succeeded: bool) -> tuple[int, int]:
    """The cases of one program that passed and failed. A plain program is a single case."""
    if summary := PYTEST_TOTALS.search(output):
        counts = {outcome: int(n) for n, outcome in re.findall(r"(\d+) (\w+)", summary[0])}
        others = sum(counts.get(name, 0) for name in ("failed", "skipped", "error", "errors"))
        return counts.get("passed", 0), max(others, 0 if succeeded else 1)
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
