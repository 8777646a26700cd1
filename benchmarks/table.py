"""The standings as Markdown."""

from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from .markdown import ABSENT, markdown
from .standings import Standings

BASELINE = "PyVRP"


def markdown_table(standings: Standings) -> str:
    """A row for each day with each solver's cost and gap, then the means, then why any run does not count."""
    solvers = standings.solvers
    rows = [
        [Path(day).stem, _reference(standings, day), *(_cell(standings, solver, day) for solver in solvers)]
        for day in standings.known
    ]
    summaries = [_summary(standings, solver) for solver in solvers]
    for label in dict.fromkeys(label for summary in summaries for label in summary):
        rows.append([f"**{label}**", "", *(summary.get(label, ABSENT) for summary in summaries)])
    notes = [
        f"- {solver} on {Path(day).stem}: {fault}"
        for solver in solvers
        for day in standings.known
        if (fault := standings.fault(solver, day))
    ]
    if None in standings.known.values():
        notes.append("- (run): no best cost is known, so gaps are against the cheapest plan of this run.")
    return "\n\n".join(filter(None, (markdown(["Day", "Best known", *solvers], rows), "\n".join(notes))))


def _reference(standings: Standings, day: str) -> str:
    cost = standings.reference(day)
    return ABSENT if cost is None else f"{cost:,.1f}{' (run)' if standings.known[day] is None else ''}"


def _cell(standings: Standings, solver: str, day: str) -> str:
    if standings.fault(solver, day):
        return ABSENT
    cost = standings.cost(solver, day)
    return f"{cost:,.1f} ({round(standings.gap(cost, day), 2) + 0:.2f}%)"


def _summary(standings: Standings, solver: str) -> dict[str, str]:
    """Each comparison is over the days on which both sides count, and says so where that is not all of them."""

    def over(days: Sequence[str]) -> str:
        return "" if len(days) == len(standings.known) else f" on {len(days)} of {len(standings.known)} days"

    summary = {}
    if days := standings.days(solver):
        summary["Mean gap"] = f"{standings.mean_gap(solver, days):.2f}%{over(days)}"
    if BASELINE in standings.solvers and (shared := standings.days(solver, BASELINE)):
        known = [day for day in shared if standings.known[day] is not None]
        if known and round(theirs := standings.mean_gap(BASELINE, known), 3) > 0:
            summary[f"Gap / {BASELINE}'s"] = f"{standings.mean_gap(solver, known) / theirs:.2f}{over(known)}"
        ratio = fmean(standings.cost(solver, day) / (standings.cost(BASELINE, day) or 1) for day in shared)
        summary[f"Cost / {BASELINE}'s"] = f"{ratio:.4f}{over(shared)}"
    if times := [run.seconds for run in standings.runs if run.solver == solver and run.seconds]:
        summary["Seconds taken, mean (most)"] = f"{fmean(times):.1f} ({max(times):.1f})"
    return summary
