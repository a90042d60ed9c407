"""Redoes Table 1 and the figures of the numerical section of arXiv:2503.07105."""
import argparse
import tempfile
from pathlib import Path
from typing import Any, Callable

import drawing as draw
from runs import Run, Runner

METHODS = ["fixed-point", "newton", "auto"]
SOURCE = [(0.4, 0.5), (0.3, 0.4), (0.4, 0.3), (0.5, 0.4)]
PROTECTED = [(0.55, 0.7), (0.65, 0.7), (0.65, 0.8), (0.55, 0.8)]


def standard(run: Runner, level: int, method: str) -> Run:
    return run(f"standard --level {level} --method {method} --write history")


def markdown(rows: list[list[str]]) -> str:
    head, *body = rows
    return "".join(f"| {' | '.join(row)} |\n" for row in [head, ["--:"] * len(head), *body])


def table_1(run: Runner, levels: range) -> str:
    rows = [["level", "sites", "method", "steps", "callbacks", "diagrams", "seconds", "per step"]]
    for level in levels:
        for method in METHODS:
            result = standard(run, level, method)
            seconds = sum(result.numbers("time"))
            rows.append([str(level), str((2**level + 1)**2 + 4**level), method,
                         *(str(result.count(name)) for name in rows[0][3:6]),
                         f"{seconds:.3f}", f"{seconds / result.count('steps'):.2e}"])
    return markdown(rows)


def constant_steps(run: Runner, levels: range) -> str:
    rows = [["level", "step size", "converged", "steps", "residual"]]
    for level in levels[:2]:
        for size in ["1e-2", "2e-2"]:
            result = run(f"standard --level {level} --method fixed-point --step-size {size} "
                         "--max-steps 3000 --write history", may_diverge=True)
            rows.append([str(level), size, "yes" if result.converged else "no",
                         str(result.count("steps")), f"{result.residuals()[-1]:.1e}"])
    return markdown(rows)


def residual_history(run: Runner, levels: range) -> Any:
    figure, both = draw.panels(1, 2)
    for axes, method, title in zip(both, ["newton", "auto"], ["Newton", "The default method"]):
        for level in levels:
            axes.semilogy(standard(run, level, method).residuals(), "o-", markersize=3,
                          linewidth=1, label=f"level {level}")
        axes.axhline(1e-6, color="grey", linewidth=0.6, linestyle="--")
        axes.set(title=title, xlabel="step", ylabel="max |r|", ylim=(1e-12, 1e3))
        axes.locator_params(axis="x", integer=True)
    both[0].legend(frameon=False, loc="lower left", labelspacing=0.2)
    return figure


def solution(run: Runner, _: range) -> Any:
    mesh = run("standard --level 6 --write fields").fields()
    figure, (left, right) = draw.panels(1, 2)
    draw.density(left, mesh)
    draw.misfit(right, mesh, "target", "$y - y_d$")
    return figure


def transport_plan(run: Runner, _: range) -> Any:
    result = run("standard --level 3 --write fields,cells")
    figure, (left, right) = draw.panels(1, 2, width=4.2, height=3.9)
    draw.density(left, result.fields())
    draw.plan(right, result.cells())
    draw.point_masses(right, result.fields(), "Each cell's mass goes to one node")
    return figure


def convection_figure(run: Runner, prior: str) -> Any:
    figure, grid = draw.panels(2, 3, width=3.3, height=2.7)
    for (top, bottom), exponent in zip(grid.T, [-3, -5, -7]):
        mesh = run(f"convection --prior {prior} --alpha 1e{exponent} --write fields").fields()
        draw.state(top, mesh, rf"State, $\alpha = 10^{{{exponent}}}$")
        draw.density(bottom, mesh)
        for axes in top, bottom:
            draw.outline(axes, PROTECTED, draw.MARK)
            if prior == "uniform":
                draw.outline(axes, SOURCE, draw.INK)
    return figure


def subdomain(run: Runner, _: range) -> Any:
    mesh = run("subdomain --level 5 --write fields").fields()
    figure, (left, right) = draw.panels(1, 2)
    draw.outline(left, [(0, 0), (1, 0), (1, 1), (0, 1)], "grey")
    draw.point_masses(left, mesh, "The control, as point masses")
    draw.misfit(right, mesh, "target", "$y - y_d$")
    return figure


def nonconvex(run: Runner, _: range) -> Any:
    result = run("nonconvex --level 6 --write fields")
    first, second = result.fields("-first"), result.fields("-second")
    figure, (top, bottom) = draw.panels(2, 2)
    draw.density(top[0], first, "First solution: density of the control")
    draw.density(top[1], second, "Second solution: density of the control")
    draw.misfit(bottom[0], first, "target", "$y - y_d$")
    draw.misfit(bottom[1], second, "second_target", "$y - y_{d,2}$")
    return figure


RESULTS: dict[str, Callable[[Runner, range], Any]] = {
    "standard.png": solution,
    "transport-plan.png": transport_plan,
    "convection.png": lambda run, _: convection_figure(run, "uniform"),
    "convection-gaussian.png": lambda run, _: convection_figure(run, "gaussian"),
    "subdomain.png": subdomain,
    "nonconvex.png": nonconvex,
    "constant-steps.md": constant_steps,
    "residuals.png": residual_history,
    "table-1.md": table_1,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/paper", description=__doc__, allow_abbrev=False)
    parser.add_argument("--output", type=Path, default=Path("paper-results"), metavar="DIRECTORY",
                        help="where the results go (default: %(default)s)")
    parser.add_argument("--max-level", type=int, choices=range(4, 11), default=8, metavar="N",
                        help="the finest mesh of the table and the residuals' history, from 4 to "
                        "10 (default: %(default)s)")
    parser.add_argument("--threads", type=int, default=0, metavar="N",
                        help="threads for the library (default: 0, for all)")
    parser.add_argument("--only", action="append", choices=RESULTS, metavar="FILE",
                        help="make only this file, one of %(choices)s; may be repeated")
    parser.add_argument("--programs", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    try:
        arguments.output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        parser.error(f"cannot create {arguments.output}: {error.strerror}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    names = arguments.only or list(RESULTS)
    with tempfile.TemporaryDirectory() as scratch:
        run = Runner(arguments.programs, Path(scratch), arguments.threads)
        for number, name in enumerate(names, 1):
            path = arguments.output / name
            print(f"[{number}/{len(names)}] {path}", flush=True)
            result = RESULTS[name](run, range(4, arguments.max_level + 1))
            if isinstance(result, str):
                path.write_text(result)
                print(f"\n{result}")
            else:
                draw.save(result, path)


if __name__ == "__main__":
    main()
