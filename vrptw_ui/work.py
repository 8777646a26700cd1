"""A planner's work, as immutable values."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from vrptw_core.model.plan import Plan, Tour
from vrptw_core.model.problem import Customer, Problem, TravelTable
from vrptw_core.model.settings import SETTINGS, Settings
from vrptw_core.siting import only_clusters


@dataclass(frozen=True)
class Upload:
    """A file as it was given, and how to read it (anything that JSON can hold)."""

    name: str
    content: bytes
    options: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Inputs:
    """All that a plan is made from. `sited` is `problem` with its depots and clusters; no `clusters` means all.

    `settings.depots` is always empty, so that planning `day` leaves its depots where the planner put them.
    """

    problem: Problem
    settings: Settings
    sited: Problem | None = None
    clusters: tuple[str, ...] | None = None
    travel_table: TravelTable | None = None

    @classmethod
    def for_problem(cls, problem: Problem, before: "Inputs | None" = None) -> Self:
        """A file that brings settings of its own starts from those. Any other keeps what the planner has set."""
        kept = {}
        if before is not None and problem.defaults in ({}, before.problem.defaults):
            usual = Settings.for_problem(before.problem)
            now = {name: getattr(before.settings, name) for name in (*SETTINGS, "fleet")}
            kept = {name: value for name, value in now.items() if value != getattr(usual, name)}
        return cls(problem, Settings.for_problem(problem, **kept | {"depots": None}))

    @cached_property
    def day(self) -> Problem:
        day = self.sited or self.problem
        if self.clusters is not None:
            day = only_clusters(day, self.clusters)
        return day if self.travel_table is None else replace(day, matrix=self.travel_table)

    def matching(self, plan: Plan) -> Self:
        """These inputs with the plan's settings, orders and depots. Clusters that were left out stay as they are."""
        changed = replace(self, settings=plan.settings.changed(depots=None))
        planned = plan.problem
        sited = self.sited or self.problem
        left_out = tuple(each for each in sited.customers if each.id not in self.day.customer_place)
        left_out = tuple(each for each in left_out if each.id not in planned.customer_place)
        if _sites(planned) != _sites(self.day):
            changed = replace(changed, sited=planned, clusters=None)
        elif planned.customers != self.day.customers:
            changed = replace(changed, sited=replace(sited, customers=planned.customers + left_out))
        if _unclustered(planned.customers) != _unclustered(self.day.customers):
            customers = _unclustered(planned.customers + left_out)
            changed = replace(changed, problem=replace(self.problem, customers=customers))
        return changed


def _sites(problem: Problem) -> list[tuple[str, float, float]]:
    return [(depot.id, depot.x, depot.y) for depot in problem.depots]


def _unclustered(customers: tuple[Customer, ...]) -> tuple[Customer, ...]:
    return tuple(replace(each, cluster=None) for each in customers)


@dataclass(frozen=True)
class Scenario:
    """A plan and what it was made from. `number` tells scenarios apart whatever their names."""

    number: int
    name: str
    plan: Plan
    inputs: Inputs
    upload: Upload | None = None
    renamed: bool = False


@dataclass(frozen=True)
class Work:
    """`today` holds the routes that are driven now; `results` holds what pages keep, as JSON, each under a name."""

    upload: Upload | None = None
    inputs: Inputs | None = None
    present: Scenario | None = None
    scenarios: tuple[Scenario, ...] = ()
    today: tuple[Tour, ...] | None = None
    results: Mapping[str, Any] = field(default_factory=dict)
    base_map: str | None = None
