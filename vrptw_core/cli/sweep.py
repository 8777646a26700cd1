"""`vrptw sweep`: one plan for each value of a setting."""

import argparse
from typing import Any

from ..files import save_plan
from ..model.errors import InputError
from ..studies.factors import Axis
from ..studies.sweep import Sweep, SweepDesign, check_sweep, sweep
from ..studies.sweep_findings import sweep_findings, sweep_table
from ..studies.tables import table_text
from ..studies.trials import duration_text
from .console import ProgressBar, note, show, show_json, stop_on_interrupt
from .day import add_day_arguments, open_day
from .setting_flags import add_setting_flags, given_settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_day_arguments(parser)
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="NAME=A,B,C",
        help="a setting, demand-growth (%%) or window-width (min), and the values to try; twice for a grid",
    )
    add_setting_flags(parser, SweepDesign)
    parser.add_argument("--json", action="store_true", help="print each run as JSON")
    parser.add_argument("--out", metavar="PLAN", help="write the best plan here, as JSON")


def run(arguments: argparse.Namespace) -> None:
    design = SweepDesign(tuple(map(_axis, arguments.vary)), **given_settings(arguments, SweepDesign))
    with open_day(arguments) as day, stop_on_interrupt() as stop, ProgressBar() as bar:
        check_sweep(day.problem, day.settings, design, day.roads is not None)
        expected = duration_text(design.expected_seconds(day.problem, day.settings))
        note(f"Runs to make: {design.size:,}. On this machine they take {expected}.")
        result = sweep(
            day.problem,
            day.settings,
            design,
            on_progress=lambda so_far: bar.update(so_far.done, f"runs finished: {len(so_far.runs)}"),
            stop=stop,
            executor=day.executor,
            roads=day.roads,
        )
    findings = "\n".join(sweep_findings(result))
    if arguments.json:
        show_json(_document(result))
        note(findings)
    else:
        show(f"{table_text(sweep_table(result))}\n\n{findings}".lstrip("\n"))
    if arguments.out and result.best_plan is not None:
        save_plan(result.best_plan, arguments.out)


def _axis(text: str) -> Axis:
    name, equals, values = text.partition("=")
    if not equals:
        raise InputError(f"--vary takes a name and its values, such as capacity=150,180,210, not '{text}'.")
    return Axis.from_text(name, values)


def _document(result: Sweep) -> dict[str, Any]:
    points, best = result.design.points, result.best
    return {
        "runs": [vars(each) | {"point": points[each.point]} for each in result.runs],
        "best": None if best is None else best.values,
    }
