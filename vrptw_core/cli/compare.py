"""`vrptw compare`: the three algorithms on the same day."""

import argparse

from ..studies.comparison import ALGORITHMS, STUDY_RUNS, Comparison, compare
from ..studies.comparison_findings import comparison_findings, comparison_table
from ..studies.tables import table_text
from .console import ProgressBar, note, show, show_json, stop_on_interrupt
from .day import add_day_arguments, open_day


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_day_arguments(parser, without=("algorithm", "runs", "stagnation", "target_cost"))
    parser.add_argument(
        "--runs", dest="runs_each", type=int, default=STUDY_RUNS, metavar="N", help="of each algorithm (default: 5)"
    )
    parser.add_argument("--json", action="store_true", help="print the cost of each run as JSON")


def run(arguments: argparse.Namespace) -> None:
    with open_day(arguments) as day, stop_on_interrupt() as stop, ProgressBar() as bar:
        comparison = compare(
            day.problem,
            day.settings,
            arguments.runs_each,
            on_progress=lambda so_far: bar.update(so_far.done, f"runs finished: {len(so_far.runs)}"),
            stop=stop,
            executor=day.executor,
            roads=day.roads,
        )
    findings = "\n".join(comparison_findings(comparison))
    if arguments.json:
        show_json(_document(comparison))
        note(findings)
    else:
        show(f"{table_text(comparison_table(comparison))}\n\n{findings}".lstrip("\n"))


def _document(comparison: Comparison) -> dict[str, dict[str, list[float]]]:
    return {
        algorithm: {
            "costs": [each.share().cost for each in comparison.of(algorithm)],
            "vehicles": [each.share().vehicles for each in comparison.of(algorithm)],
            "unserved": [each.unserved for each in comparison.of(algorithm)],
            "seconds": [each.seconds for each in comparison.of(algorithm)],
        }
        for algorithm in ALGORITHMS
    }
