"""Turning a generation's plans into tasks: how many regions, for how long, and how hot."""

import math
from collections.abc import Callable, Sequence
from threading import Event

import numpy as np

from ..executors import run_tasks, shares_memory
from .improving import Effort, Job, Outcome, build, improve
from .instance import TUNE
from .regions import MOST_IN_ONE_TABLE, Region, cut
from .routeset import RouteSet
from .run import Run

# With a budget in generations, each child gets this many steps for each customer.
STEPS_PER_CUSTOMER = 20
# About what one core does in a second. It only sizes the population and the first temperature.
STEPS_PER_SECOND = 150_000
REGION_CUSTOMERS = 500
LEAST_REGION_CUSTOMERS = 200
LEAST_REGION_ROUTES = 8
LONGEST_GENERATION_SECONDS = 0.4
# Shorter tasks would spend too much of their time in Python, building a region's tables, or on the wire.
LEAST_SECONDS = 0.01
LEAST_SECONDS_WITH_TABLES = 0.08
LEAST_SECONDS_REMOTE = 0.8


def steps_per_customer(run: Run) -> float:
    """The work that the budget allows. With a budget in generations it is for one individual, and else for all."""
    if run.budget.generations is not None:
        return run.budget.generations * STEPS_PER_CUSTOMER
    return run.budget.seconds * run.threads * STEPS_PER_SECOND / len(run.instance.customers)


class Workshop:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._customers = len(run.instance.customers)
        self._is_large = self._customers > MOST_IN_ONE_TABLE

    def first_plans(self, count: int) -> list[RouteSet]:
        run = self._run
        regions = math.ceil(self._customers / (2 * REGION_CUSTOMERS)) if self._is_large else 1
        jobs = [
            [Job(region, run.seed()) for region in cut(run.instance, run.start, regions, run.random)]
            for _ in range(count)
        ]
        return [outcome.present for outcome in self._work(build, jobs, None)]

    def improved(self, plans: Sequence[RouteSet], shakes: Sequence[bool], best: RouteSet) -> list[Outcome]:
        run = self._run
        cuts = [cut(run.instance, plan, self._region_count(plan, len(plans)), run.random) for plan in plans]
        rounds = math.ceil(sum(map(len, cuts)) / run.threads)
        seconds = self._task_seconds(rounds)
        leg_cost = self._leg_cost(best)
        hot = leg_cost * self._heat(run.budget.share_spent(), len(plans))
        ahead = run.budget.share_spent(0.0 if seconds == math.inf else seconds * rounds, 1)
        cold = leg_cost * self._heat(ahead, len(plans))

        def job(region: Region, shake: bool) -> Job:
            steps = STEPS_PER_CUSTOMER * len(region.routes.stops) if seconds == math.inf else math.inf
            pressure = leg_cost * TUNE[32] if run.random.random() > ahead else 0.0
            return Job(region, run.seed(), Effort(hot, cold, steps, seconds), shake, pressure)

        jobs = [[job(region, shake) for region in regions] for regions, shake in zip(cuts, shakes, strict=True)]
        return self._work(improve, jobs, run.budget.halt)

    def _work(
        self, task: Callable[[Job, Event | None], Outcome], jobs: list[list[Job]], halt: Event | None
    ) -> list[Outcome]:
        """One outcome for each list of jobs. A region that was never reached stays as it was."""
        done = dict(run_tasks(self._run.executor, task, [job for each in jobs for job in each], halt))
        outcomes, index = [], 0
        for each in jobs:
            parts = [done.get(at) or _untouched(job.region) for at, job in enumerate(each, index)]
            outcomes.append(Outcome(*map(RouteSet.joined, zip(*parts, strict=True))) if parts[1:] else parts[0])
            index += len(each)
        return outcomes

    def _region_count(self, plan: RouteSet, population: int) -> int:
        """With a budget in generations it never depends on the threads, so that the plan does not either."""
        run, customers = self._run, self._customers
        most = max(1, min(customers // LEAST_REGION_CUSTOMERS, len(plan) // LEAST_REGION_ROUTES))
        if run.budget.generations is not None:
            wanted = customers // REGION_CUSTOMERS
        elif self._is_large:
            wanted = run.threads * math.ceil(customers / REGION_CUSTOMERS / run.threads)
        else:
            wanted = max(int(TUNE[33]), run.threads // math.gcd(run.threads, population))
        return max(min(wanted, most), math.ceil(customers / MOST_IN_ONE_TABLE))

    def _task_seconds(self, rounds: int) -> float:
        run = self._run
        if run.budget.generations is not None:
            return math.inf
        least = LEAST_SECONDS_WITH_TABLES if self._is_large else LEAST_SECONDS
        if not shares_memory(run.executor):
            least = LEAST_SECONDS_REMOTE
        wanted = max(least, min(LONGEST_GENERATION_SECONDS, run.budget.seconds / TUNE[34]) / rounds)
        left = run.budget.seconds_left / rounds
        if not shares_memory(run.executor):
            left *= 0.8  # A task that answers after the deadline is lost.
        return max(1e-3, min(wanted, left))

    def _heat(self, spent: float, population: int) -> float:
        """The temperature in mean legs. With little work for each customer there is no time to cool from far up."""
        effort = steps_per_customer(self._run) / (1 if self._run.budget.generations else population)
        hot = max(TUNE[21], TUNE[20] * min(1.0, effort / TUNE[22]))
        if self._run.start.vehicles:
            hot = min(hot, 0.5)
        return hot * (TUNE[21] / hot) ** spent

    def _leg_cost(self, plan: RouteSet) -> float:
        """What a leg between two customers costs on average, which is the scale of a step's gains and losses."""
        instance = self._run.instance
        driven = plan.only(plan.kinds >= 0)
        if not len(driven):
            return 1.0
        kinds = instance.kinds[driven.kinds]
        following = np.roll(driven.stops, -1)
        following[driven.starts + driven.sizes - 1] = kinds["depot"]
        km = np.add.reduceat(instance.travel.legs(driven.stops, following)[0], driven.starts)
        legs = len(driven.stops)
        # Where distance is free or nothing, the other costs set the scale.
        return max(float(km @ kinds["km_cost"]) / legs, 1e-3 * driven.cost / legs, 1e-9)


def _untouched(region: Region) -> Outcome:
    routes = region.in_whole_day(region.routes)
    return Outcome(routes, routes)
