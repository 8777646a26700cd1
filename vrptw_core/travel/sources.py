"""Which source of distances a day uses."""

from typing import Protocol

from ..model.problem import Depot, Problem
from ..model.settings import Settings
from ..model.travel import Travel
from .straight import StraightLines
from .table import TableLegs


class Roads(Protocol):
    """A street network. It is an argument and never a setting, so that no stored file can name a server."""

    def travel(self, problem: Problem) -> Travel:
        """Legs along the streets between all of the problem's places."""

    def snap(self, depots: tuple[Depot, ...]) -> tuple[Depot, ...]:
        """The depots, each moved to its nearest street."""

    def notes(self, problem: Problem) -> tuple[str, ...]:
        """What the planner should know: places far from any street, or cut off."""


def travel_for(problem: Problem, settings: Settings, roads: Roads | None = None) -> Travel:
    if problem.matrix is not None:
        return TableLegs.of(problem.matrix, problem, settings)
    return StraightLines.of(problem, settings) if roads is None else roads.travel(problem)
