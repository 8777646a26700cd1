"""Cost against time, as a picture that a Markdown page can show."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter
from numpy.typing import NDArray

from vrptw_core.reports.palette import HUES

from .standings import Standings

POINTS = 120
PLAIN = FuncFormatter(lambda value, _: f"{value:g}")


def mean_curve(standings: Standings, solver: str) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The mean gap over time, from the moment when every run has a plan."""
    runs = [run for day in standings.days(solver) for run in standings.of(solver, day)]
    first, last = max(run.curve[0][0] for run in runs), max(run.seconds for run in runs)
    times = np.geomspace(max(first, last / 1000), last, POINTS)
    gaps = []
    for run in runs:
        seconds, costs = np.array(run.curve).T
        gaps.append(100 * (costs[np.searchsorted(seconds, times, "right") - 1] / standings.reference(run.day) - 1))
    return times, np.mean(gaps, axis=0)


def save_chart(standings: Standings, path: Path) -> None:
    figure = Figure(figsize=(7.5, 4.2), layout="constrained")
    axes = figure.subplots()
    for number, solver in enumerate(standings.solvers):
        if days := standings.days(solver):
            label = solver if len(days) == len(standings.known) else f"{solver} ({len(days)} days only)"
            colour = HUES[number % len(HUES)]
            axes.plot(*mean_curve(standings, solver), label=label, color=colour, marker="o", markevery=[-1])
            axes.legend(frameon=False)
    best = "the best of this run" if None in standings.known.values() else "the best known"
    axes.set(xscale="log", xlabel="Time (s)", ylabel=f"Mean cost above {best} (%)")
    axes.set_yscale("symlog", linthresh=1)
    axes.set_ylim(bottom=min(0, axes.dataLim.ymin))
    axes.xaxis.set_major_formatter(PLAIN)
    axes.yaxis.set_major_formatter(PLAIN)
    axes.grid(which="major", alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path)
