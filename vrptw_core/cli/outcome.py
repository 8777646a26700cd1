"""What `vrptw solve` and `vrptw evaluate` do with their plan."""

from ..files import save_plan
from ..model.plan import Plan
from ..model.problem import Problem
from ..reports.summary import summary_text
from .console import note, show


def hand_over(plan: Plan, as_read: Problem, out: str | None) -> None:
    """The notes on reading the day have been shown already, but placing its depots may have added some."""
    for text in (*plan.problem.notes, *plan.notes):
        if text not in as_read.notes:
            note(text)
    show(summary_text(plan))
    if out:
        save_plan(plan, out)
