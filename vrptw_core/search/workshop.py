"""Turning a generation's plans into tasks, one for each region, and their results back into plans."""

import math
from collections.abc import Callable, Sequence
from statistics import geometric_mean
from threading import Event

from ..executors import run_tasks
from . import pacing
from .improving import Effort, Job, Outcome, build, improve, untouched
from .regions import Region, cut, need_own_tables
from .routeset import RouteSet
from .run import Run

FIRST_REGION_CUSTOMERS = 1000

# Squeezing out a route pays where a vehicle costs as much as many legs, while there is time to recover from it.
SQUEEZE_FROM_LEGS = 10
SQUEEZE_BETWEEN = (0.05, 0.6)
SQUEEZE_STRETCH = 3
LEAST_SQUEEZE_CHANCE = 0.04

# On a larger day some route would always be overloaded, unless the price were too high to do any good.
OVERLOAD_UP_TO_CUSTOMERS = 500
FIRST_OVERLOAD_PRICE, LEAST_OVERLOAD_PRICE, MOST_OVERLOAD_PRICE = 50.0, 1.0, 1e5


class Workshop:
    """It remembers what tasks cannot: how often squeezing works, and what price keeps overloading rare."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._squeeze_chance = 1.0
        self._overload_price = FIRST_OVERLOAD_PRICE if len(run.instance.customers) <= OVERLOAD_UP_TO_CUSTOMERS else 0.0

    def first_plans(self, count: int) -> list[RouteSet]:
        run, instance = self._run, self._run.instance
        regions = math.ceil(len(instance.customers) / FIRST_REGION_CUSTOMERS) if need_own_tables(instance) else 1
        cuts = [cut(instance, run.start, regions, run.random) for _ in range(count)]
        jobs = [[Job(region, run.seed()) for region in regions] for regions in cuts]
        return [outcome.present for outcome in self._work(build, jobs, None)]

    def improved(self, plans: Sequence[RouteSet], shakes: Sequence[bool], best: RouteSet) -> list[Outcome]:
        run, size, spent = self._run, len(plans), self._run.budget.share_spent()
        scale = pacing.cost_scale(run.instance, best)
        cuts = [cut(run.instance, plan, pacing.region_count(run, plan, size), run.random) for plan in plans]
        squeezes = self._to_squeeze(cuts, spent, scale)
        stretch = SQUEEZE_STRETCH if any(squeezes) else 1
        rounds = math.ceil(sum(map(len, cuts)) / run.threads)
        seconds = pacing.task_seconds(run, rounds, stretch)
        ahead = run.budget.share_spent(0.0 if seconds == math.inf else seconds * rounds, 1)
        hot, cold = (scale * pacing.heat(run, share, size) for share in (spent, ahead))

        def job(region: Region, shake: bool, squeeze: bool) -> Job:
            steps = stretch * pacing.STEPS_PER_CUSTOMER * len(region.routes.stops) if seconds == math.inf else math.inf
            # Early on, those who are left out press to get in. Later the plan is left in peace to get cheap.
            press = run.random.random() > ahead
            effort = Effort(hot, cold, steps, seconds)
            return Job(region, run.seed(), effort, scale, shake, squeeze, press, self._overload_price)

        jobs = [[job(region, *how) for region in regions] for regions, *how in zip(cuts, shakes, squeezes, strict=True)]
        outcomes = self._work(improve, jobs, run.budget.halt)
        self._learn(plans, squeezes, outcomes)
        return outcomes

    def _to_squeeze(self, cuts: Sequence[Sequence[Region]], spent: float, scale: float) -> list[bool]:
        """Which plans try to do without one of their routes: none, or about half."""
        random = self._run.random
        is_due = (
            self._run.instance.kinds["fixed"].max() >= SQUEEZE_FROM_LEGS * scale
            and SQUEEZE_BETWEEN[0] < spent < SQUEEZE_BETWEEN[1]
            and random.random() < self._squeeze_chance
        )
        chance = max(0.5, 1 / len(cuts))
        return [bool(is_due) and random.random() < chance and any(r.has_room_to_spare for r in each) for each in cuts]

    def _learn(self, plans: Sequence[RouteSet], squeezes: Sequence[bool], outcomes: Sequence[Outcome]) -> None:
        if prices := [outcome.overload_price for outcome in outcomes if outcome.overload_price]:
            self._overload_price = min(MOST_OVERLOAD_PRICE, max(LEAST_OVERLOAD_PRICE, geometric_mean(prices)))
        tried = [(old, new.present) for old, new, squeezed in zip(plans, outcomes, squeezes, strict=True) if squeezed]
        if any(new.vehicles < old.vehicles for old, new in tried):
            self._squeeze_chance = 1.0
        elif tried:
            self._squeeze_chance = max(LEAST_SQUEEZE_CHANCE, self._squeeze_chance / 2)

    def _work(
        self, task: Callable[[Job, Event | None], Outcome], jobs: list[list[Job]], halt: Event | None
    ) -> list[Outcome]:
        """One outcome for each list of jobs. A region that was never reached stays as it was."""
        done = dict(run_tasks(self._run.executor, task, [job for each in jobs for job in each], halt))
        outcomes, index = [], 0
        for each in jobs:
            parts = [done.get(at) or untouched(job.region) for at, job in enumerate(each, index)]
            presents, bests, prices = zip(*parts, strict=True)
            outcomes.append(Outcome(RouteSet.joined(presents), RouteSet.joined(bests), max(prices)))
            index += len(each)
        return outcomes
