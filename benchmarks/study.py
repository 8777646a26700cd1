"""`python -m benchmarks.study`: the published comparison on the Shanghai sample, at both of the study's budgets."""

import argparse
import sys
from collections.abc import Sequence

from vrptw_core.cli.console import show
from vrptw_core.model.settings import STUDY_PRESETS, Settings
from vrptw_core.samples import load_sample
from vrptw_core.studies.comparison import STUDY_RUNS, compare
from vrptw_core.studies.comparison_findings import comparison_findings, comparison_table
from vrptw_core.studies.tables import as_text

from .machine import provenance
from .markdown import markdown


def main(words: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.study", description=__doc__)
    parser.add_argument("--runs", type=int, default=STUDY_RUNS, metavar="N", help="of each algorithm")
    runs = parser.parse_args(words).runs
    day = load_sample("shanghai")
    for budget, preset in STUDY_PRESETS.items():
        comparison = compare(day, Settings.for_problem(day, **preset, threads=1), runs)
        cells = as_text(comparison_table(comparison))
        table = markdown(list(cells.columns), cells.to_numpy().tolist(), text_columns=2)
        show(f"### {budget}\n\n{table}\n\n{' '.join(comparison_findings(comparison))}\n")
    show(provenance("benchmarks.study", words))


if __name__ == "__main__":
    main(sys.argv[1:])
